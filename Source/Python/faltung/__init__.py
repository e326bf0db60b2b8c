"""Fast, exact convolution of audio: impulse responses, rooms, plates, springs and Gaussian smoothing.

    wet = faltung.apply(x, 48000, preset="hall", low_cut="200Hz")

Audio is frames by channels, or one-dimensional, as in soundfile.
The keywords are the flags of the command, with _ for -.
"""

from ._arrays import FaltungWarning
from ._audio import Effect, apply, kernel, measure
from ._core import version as __version__
from ._scipy import convolve, gaussian_filter1d

__all__ = ["Effect", "FaltungWarning", "__version__", "apply", "convolve", "gaussian_filter1d", "kernel", "measure"]

# A pickle names its class, and must not depend on how the package is split.
Effect.__module__ = FaltungWarning.__module__ = __name__

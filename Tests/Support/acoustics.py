"""Measures of an IR by their definitions, for the tests of the models."""

import numpy as np
import soundfile
from scipy import signal

from support import faltung


def kernel(flags, rate=48000, channels=1):
    """The taps as they are built, a column for each path. There must be no warning."""
    done = faltung(f"kernel {flags} --rate {rate} --channels {channels} --normalize none -q -o k.wav --force")
    assert done.stderr == ""
    return soundfile.read("k.wav", always_2d=True)[0]


def in_band(taps, rate, low, high):
    return signal.sosfilt(signal.butter(3, [low, high], "bandpass", fs=rate, output="sos"), taps, axis=0)


def decay_time(taps, rate, center, to_db=-25):
    """Schroeder's T20, or T30, of an octave over all channels."""
    energy = np.sum(in_band(taps, rate, center / 2 ** 0.5, center * 2 ** 0.5) ** 2, axis=1)
    curve = 10 * np.log10(np.cumsum(energy[::-1])[::-1] / energy.sum() + 1e-30)
    frames = np.flatnonzero((curve <= -5) & (curve >= to_db))
    return -60 / np.polyfit(frames / rate, curve[frames], 1)[0]


def mid_time(taps, rate):
    return (decay_time(taps, rate, 500) + decay_time(taps, rate, 1000)) / 2


def echo_density(taps, rate, seconds):
    """Abel and Huang's, over 20 ms from there: 1 for Gaussian noise."""
    window = taps[int(seconds * rate):int((seconds + 0.02) * rate)]
    return np.mean(abs(window) > window.std()) / 0.3173


def correlation(a, b):
    a, b = a[:len(b)].ravel(), b[:len(a)].ravel()
    return a @ b / np.sqrt((a @ a) * (b @ b))


def decibels(taps):
    return 10 * np.log10(np.sum(taps ** 2, axis=0))

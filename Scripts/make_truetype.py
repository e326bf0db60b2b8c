"""Copies the editor's typeface with TrueType outlines: make_truetype.py FROM-FOLDER TO-FOLDER

On Windows JUCE reads outlines as quadratic curves, and Wine hands it OpenType's cubic ones as they are, which makes
round letters square. Each copy also gets a family of its own, since JUCE asks Windows for it by name, and would get
whatever version of Inter is installed.
"""

import sys
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont


def convert(source: Path, target: Path) -> None:
    font = TTFont(source, recalcTimestamp=False)
    outlines = {}

    for name, glyph in font.getGlyphSet().items():
        pen = TTGlyphPen(None)
        glyph.draw(Cu2QuPen(pen, max_err=1, reverse_direction=True))
        outlines[name] = pen.glyph()

    del font["CFF "]
    font.sfntVersion = "\0\1\0\0"
    builder = FontBuilder(font=font)
    builder.isTTF = True
    builder.setupGlyf(outlines)
    builder.setupMaxp()

    # The family, the full name and the PostScript name; then those that group families.
    for number in (1, 4, 6, 16, 17):
        font["name"].removeNames(nameID=number)

    for number in (1, 4, 6):
        font["name"].setName(f"Faltung-{source.stem}", number, 3, 1, 0x409)

    font.save(target)


if __name__ == "__main__":
    Path(sys.argv[2]).mkdir(parents=True, exist_ok=True)

    for file in ("Inter-Regular.otf", "Inter-Bold.otf"):
        if not Path(sys.argv[2], file).exists():
            convert(Path(sys.argv[1], file), Path(sys.argv[2], file))

"""Builds shapes.npz, the reference shapes of characters, from free fonts: python build_shapes.py FONT_FOLDER

Needs fontTools. docs/pdf-glyphs.md lists the fonts. The result holds averaged features, no outlines.
"""

import ctypes
import re
import string
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from fontTools import agl  # type: ignore[import-not-found, import-untyped, unused-ignore]
from fontTools.ttLib import TTFont  # type: ignore[import-not-found, import-untyped, unused-ignore]

from confere.parser.pdf.font_probe import FontProbe
from confere.parser.pdf.glyph_codes import plain
from confere.parser.pdf.shape_features import Floats, Shape, features, measures
from confere.parser.pdf.shapes import FORMAT, REFERENCES

CHARACTERS = (
    string.ascii_letters
    + string.digits
    + "!\"#$%&'()*+,-./:;<=>?@[\\]^_{|}~"
    + "ÀÁÂÃÇÉÊÍÓÔÕÚàáâãçéêíóôõúü"
    + "αβγδεϵζηθλμνξπρστφϕχψωΓΔΘΠΣΦΨΩ"
    + "°ºª¹²³½¼¾§±×÷·•−—“”‘’…‰′″Øøℓ†™®©€"
    + "≤≥≠≈≅≡∞√∑∏∫∂∅∴∗→←↔⇒⇔✓■⎛⎝⎞⎠⎡⎢⎣⎤⎦⎧⎨⎩⎫⎬⎭"
)
PIECES = str.maketrans("⎟⎥⎪⎜⎷", "⎢⎢⎢⎢√")
LIGATURES = ("ff", "fi", "fl", "ft", "ti", "tt")
FACES = re.compile(
    r"Asana|C059|Caladea|Carlito|Charis|ComicNeue-(Regular|Bold)\.|DejaVu(Sans|Serif|SansMono)(-Bold|-Italic)?\."
    r"|Lato-(Regular|Italic|Light)\.|Liberation|LinLibertine_RI?\.|NimbusMonoPS-(Regular|Bold)\.|NimbusRoman"
    r"|NimbusSans-|Noto(Sans|Serif)-|OpenSans-(Regular|Light|Semibold)\.|P052|PT[FS]5|Roboto-(Regular|Bold)\."
    r"|STIX(Math|-)|URW\w+-(Light|Book|Demi)\.|.*-math|lm(roman(10|7)|sans10|mono10)-|opens_|StandardSymbols"
)
DIMENSIONS = 64
REFERENCES_PER_CHARACTER = 16


def labelled_glyphs(font: Any) -> dict[str, str]:
    """Glyph names with their text, script-size and stretched variants included."""
    labels = _ligatures(font)
    chars = {name: chr(code) for code, name in (font.getBestCmap() or {}).items()}
    if "StandardSymbols" in font["name"].getDebugName(6):
        # Its character map holds slots; only the glyph names tell the truth.
        chars = {name: plain(agl.toUnicode(name) or " ", "", False) or " " for name in font.getGlyphOrder()}
    for name, char in chars.items():
        if unicodedata.name(char, "").startswith(("MATHEMATICAL ITALIC", "MATHEMATICAL BOLD ITALIC", "PLANCK")):
            char = "ϕ" if char in "𝜙𝝓" else unicodedata.normalize("NFKC", char)
        char = char.translate(PIECES)
        if char in CHARACTERS:
            labels[name] = char
    for base, variants in _variants(font):
        if base in labels:
            labels |= dict.fromkeys(variants, labels[base])
    return labels


def _variants(font: Any) -> Iterator[tuple[str, list[str]]]:
    table: Any = font["GSUB"].table if "GSUB" in font else None
    for record in table.FeatureList.FeatureRecord if table and table.FeatureList else []:
        for index in record.Feature.LookupListIndex if record.FeatureTag == "ssty" else []:
            for part in table.LookupList.Lookup[index].SubTable:
                yield from getattr(part, "alternates", {}).items()
    if "MATH" in font and (sizes := font["MATH"].table.MathVariants).VertGlyphCoverage:
        for base, built in zip(sizes.VertGlyphCoverage.glyphs, sizes.VertGlyphConstruction, strict=True):
            yield base, [record.VariantGlyph for record in built.MathGlyphVariantRecord]
            if base == font.getBestCmap().get(ord("√")) and built.GlyphAssembly:
                # The foot of an assembled radical is upright, as Cambria's tall radicals are.
                yield base, [built.GlyphAssembly.PartRecords[0].glyph]


def _ligatures(font: Any) -> dict[str, str]:
    found: dict[str, str] = {}
    for lookup in font["GSUB"].table.LookupList.Lookup if "GSUB" in font else []:
        for part in lookup.SubTable:
            for first, ligatures in getattr(getattr(part, "ExtSubTable", part), "ligatures", {}).items():
                found |= {each.LigGlyph: first + "".join(each.Component) for each in ligatures}
    return {name: text for name, text in found.items() if text in LIGATURES}


def shapes_of(path: Path) -> Iterator[tuple[str, Shape]]:
    font, data = TTFont(path), path.read_bytes()
    with closing(pdfium.PdfDocument.new()) as document:
        buffer = (ctypes.c_uint8 * len(data)).from_buffer_copy(data)
        loaded = raw.FPDFText_LoadFont(document, buffer, len(data), raw.FPDF_FONT_TRUETYPE, True)
        with closing(FontProbe(document.raw, loaded)) as probe:
            for name, char in sorted(labelled_glyphs(font).items()):
                if shape := probe.shape(font.getGlyphID(name)):
                    yield char, shape
        raw.FPDFFont_Close(loaded)


def distorted(shape: Shape, random: np.random.Generator) -> Shape:
    """The glyph as another designer might have cut it: wider or narrower, higher or lower, leaning a little."""
    wide, tall, lean = random.normal(1, 0.07), random.normal(1, 0.03), random.normal(0, 0.04)
    if shape.top - shape.bottom > 1.3:
        # Stretched signs come in every proportion.
        wide = random.uniform(0.55, 1.2)
    rows, columns = shape.pixels.shape
    shifts = (np.arange(rows) - rows / 2) * lean
    spare = np.abs(shifts).max()
    across = np.arange(-spare, columns + spare, 1 / wide)
    source = np.arange(columns)
    pixels = np.array(
        [np.interp(across + shift, source, row, 0, 0) for shift, row in zip(shifts, shape.pixels, strict=True)]
    )
    inked = np.flatnonzero(pixels.max(axis=0) > 0.2)
    if not len(inked):
        return shape
    pixels = pixels[:, inked[0] : inked[-1] + 1].astype(np.float32)
    return Shape(pixels, shape.width * wide, shape.bottom * tall, shape.top * tall, shape.centre * wide)


def variants(char: str, shape: Shape, random: np.random.Generator) -> list[Shape]:
    shapes = [shape, distorted(shape, random), distorted(shape, random)]
    if char == "√" and shape.top - shape.bottom > 1.3:
        # Cambria's tall radicals keep their tick small, and end in a stub of the bar.
        rows, columns = shape.pixels.shape
        pixels = shape.pixels[np.interp(np.arange(rows), [0, 0.72 * rows, rows], [0, 0.45 * rows, rows]).astype(int)]
        pixels = np.pad(pixels, ((0, 0), (0, columns // 6)))
        pixels[: rows // 50 + 1, columns - 2 :] = 1
        shapes += [distorted(shape._replace(pixels=pixels), random) for _ in range(2)]
    return shapes


def clusters(points: Floats) -> np.ndarray:
    """The cluster of each point, by k-means started from points far from one another."""
    centres = [points.mean(axis=0)]
    while len(centres) < min(REFERENCES_PER_CHARACTER, len(points) // 6):
        centres.append(points[np.linalg.norm(points[:, None] - centres, axis=2).min(axis=1).argmax()])
    for _ in range(8):
        nearest = np.linalg.norm(points[:, None] - centres, axis=2).argmin(axis=1)
        centres = [points[nearest == number].mean(axis=0) for number in np.unique(nearest)]
    return np.unique(nearest, return_inverse=True)[1]


def group_means(vectors: Floats, groups: np.ndarray) -> Floats:
    return np.array([vectors[groups == group].mean(axis=0) for group in range(groups.max() + 1)])


def discriminant(vectors: Floats, groups: np.ndarray) -> tuple[Floats, Floats]:
    """Fisher's projection, scaled so that a glyph lies about 1 from its group's mean, and those means."""
    means = group_means(vectors, groups)
    within = np.cov((vectors - means[groups]).T)
    whiten = np.linalg.inv(np.linalg.cholesky(within + np.diag(within).mean() * np.eye(len(within)))).T
    projection = whiten @ np.linalg.eigh(np.cov((means @ whiten).T))[1][:, -DIMENSIONS:]
    projection /= np.median(np.linalg.norm((vectors - means[groups]) @ projection, axis=1))
    return projection.astype(np.float32), (means @ projection).astype(np.float16)


def build(paths: list[Path]) -> dict[str, Any]:
    random = np.random.default_rng(0)
    samples = [
        (char, features(variant), measures(variant))
        for path in paths
        for char, shape in shapes_of(path)
        for variant in variants(char, shape, random)
    ]
    chars, classes = np.unique([char for char, _, _ in samples], return_inverse=True)
    vectors, sizes = (np.array([sample[column] for sample in samples]) for column in (1, 2))
    rough = np.hstack([vectors @ discriminant(vectors, classes)[0], sizes])
    groups, starts = np.zeros(len(vectors), int), [0]
    for number in range(len(chars)):
        members = classes == number
        groups[members] = starts[-1] + clusters(rough[members])
        starts.append(groups.max() + 1)
    projection, points = discriminant(vectors, groups)
    return {
        "format": FORMAT,
        "chars": chars,
        "starts": starts[:-1],
        "projection": projection,
        "points": points,
        "measures": group_means(sizes, groups).astype(np.float16),
    }


def faces_in(folder: Path) -> list[Path]:
    named = {path.name: path for path in folder.rglob("*.[ot]tf") if FACES.match(path.name)}
    return [named[name] for name in sorted(named)]


if __name__ == "__main__":
    np.savez(REFERENCES, **build(faces_in(Path(sys.argv[1]))))

"""The text recogniser that RapidOCR ships, run on one row of type at a time."""

import os
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

_HEIGHT = 48
_MARGIN = 0.15
"""Paper around a row, as a share of its height."""


class Guess(NamedTuple):
    char: str
    x: float
    """In pixels from the left of the row."""
    confidence: float


@cache
def model_path() -> Path | None:
    """None without the `ocr` extra.

    RapidOCR is found, never imported: its own wrapper may download files, and gives no say over the alphabet.
    """
    package = find_spec("rapidocr")
    if not package or not package.origin or not find_spec("onnxruntime") or not find_spec("cv2"):
        return None
    return max(Path(package.origin).parent.glob("models/*_rec_*.onnx"), default=None)


class Recogniser:
    def __init__(self) -> None:
        # Read once, as the library loads. Without it, onnxruntime stores a device id and reports to Microsoft.
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        import onnxruntime

        # Some Windows builds report through the system's event tracing instead, and heed only this.
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        # Pages are spread over processes already.
        options.intra_op_num_threads = 1
        options.enable_cpu_mem_arena = False
        options.log_severity_level = 3
        self._session = onnxruntime.InferenceSession(str(model_path()), options, providers=["CPUExecutionProvider"])
        alphabet = ["", *self._session.get_modelmeta().custom_metadata_map["character"].split("\n")]
        self._classes = [number for number, char in enumerate(alphabet) if _is_used(char)]
        self._chars = [_unscripted(alphabet[number]) for number in self._classes]

    def read(self, ink: np.ndarray, least_height: float) -> list[Guess]:
        """The characters of a row, without its spaces. `ink` runs from 0 (paper) to 255."""
        height = max(len(ink), least_height) * (1 + 2 * _MARGIN)
        above, beside = round((height - len(ink)) / 2), round(height / 3)
        padded = np.pad(ink, ((above, above), (beside, beside)))
        width = max(round(padded.shape[1] * _HEIGHT / len(padded) / 8), 2) * 8
        scaled = np.asarray(Image.fromarray(padded).resize((width, _HEIGHT), Image.Resampling.BILINEAR), np.float32)
        batch = np.repeat((1 - scaled / 127.5)[None, None], 3, axis=1)
        steps = self._session.run(None, {self._session.get_inputs()[0].name: batch})[0][0]
        chances = steps[:, self._classes]
        # The last class is the space, which parts characters as the blank in front does.
        chances[:, 0] += steps[:, -1]
        best = chances.argmax(axis=1)
        starts = np.flatnonzero(np.diff(best, prepend=-1)).tolist()
        return [
            Guess(
                self._chars[best[start]],
                (start + end) / 2 * padded.shape[1] / len(best) - beside,
                float(chances[start:end, best[start]].max()),
            )
            for start, end in zip(starts, [*starts[1:], len(best)], strict=True)
            if best[start]
        ]


def _is_used(char: str) -> bool:
    """Whether a memorial may hold it: Latin-1, Greek, scripts and common signs. The blank is the empty string."""
    return char <= "ÿ" or "Α" <= char <= "ϵ" or "⁰" <= char <= "₎" or char in "–—‘’“”•‰′″→⇒∅∑−√∞∴∙⋅≅≈≠≤≥✓"


def _unscripted(char: str) -> str:
    """Scripts are told by where they stand, as on any other page."""
    return unicodedata.normalize("NFKC", char) if char in "¹²³" or "⁰" <= char <= "₎" else char.replace("µ", "μ")

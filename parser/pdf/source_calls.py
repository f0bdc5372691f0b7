"""The PDFium functions called once per glyph or per path, bound without argument checks.

ctypes' checks cost more than these calls do. Handles must therefore be passed as `Handle`, never as a bare int.
"""

import ctypes
from collections.abc import Callable
from typing import Any

import pypdfium2.raw as raw

Handle = ctypes.c_void_p


def _bind(function: Any, result: Any = ctypes.c_int) -> Callable[..., Any]:
    bound = ctypes.cast(function, type(function))
    bound.restype = result
    return bound  # type: ignore[no-any-return]


def handle(pointer: Any) -> Handle:
    return ctypes.cast(pointer, Handle)


char_code = _bind(raw.FPDFText_GetUnicode, ctypes.c_uint)
char_box = _bind(raw.FPDFText_GetCharBox)
char_loose_box = _bind(raw.FPDFText_GetLooseCharBox)
char_origin = _bind(raw.FPDFText_GetCharOrigin)
char_matrix = _bind(raw.FPDFText_GetMatrix)
char_object = _bind(raw.FPDFText_GetTextObject, Handle)
char_unmapped = _bind(raw.FPDFText_HasUnicodeMapError)
char_generated = _bind(raw.FPDFText_IsGenerated)
char_hyphen = _bind(raw.FPDFText_IsHyphen)
text_font = _bind(raw.FPDFTextObj_GetFont, Handle)
text_size = _bind(raw.FPDFTextObj_GetFontSize)
text_mode = _bind(raw.FPDFTextObj_GetTextRenderMode)
set_codes = _bind(raw.FPDFText_SetCharcodes)
page_object = _bind(raw.FPDFPage_GetObject, Handle)
form_count = _bind(raw.FPDFFormObj_CountObjects)
form_object = _bind(raw.FPDFFormObj_GetObject, Handle)
object_type = _bind(raw.FPDFPageObj_GetType)
object_bounds = _bind(raw.FPDFPageObj_GetBounds)
object_matrix = _bind(raw.FPDFPageObj_GetMatrix)
fill_colour = _bind(raw.FPDFPageObj_GetFillColor)
stroke_colour = _bind(raw.FPDFPageObj_GetStrokeColor)
stroke_width = _bind(raw.FPDFPageObj_GetStrokeWidth)
path_mode = _bind(raw.FPDFPath_GetDrawMode)
path_count = _bind(raw.FPDFPath_CountSegments)
path_segment = _bind(raw.FPDFPath_GetPathSegment, Handle)
segment_point = _bind(raw.FPDFPathSegment_GetPoint)
segment_type = _bind(raw.FPDFPathSegment_GetType)
segment_closes = _bind(raw.FPDFPathSegment_GetClose)


def outputs(kind: Any, count: int) -> tuple[Any, tuple[Any, ...]]:
    """An array for PDFium to fill, as a memoryview, and a pointer to each of its items."""
    array = (kind * count)()
    pointers = tuple(ctypes.byref(array, index * ctypes.sizeof(kind)) for index in range(count))
    return memoryview(array).cast("B").cast(kind._type_), pointers

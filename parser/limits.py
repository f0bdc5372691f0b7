"""Limits on what is read. Each is far above any real report, so only a damaged or hostile file meets one."""

MAX_FILE_BYTES = 500 * 2**20
"""Size of an input file. A scanned report of a thousand pages has about 200 MB."""

MAX_PAGES = 5_000
"""Pages of a PDF."""

MAX_GLYPHS_PER_PAGE = 100_000
"""Characters on one page of a PDF. A dense page of tables has about 10,000."""

MAX_OBJECTS_PER_PAGE = 500_000
"""Strokes, pictures and runs of text on one page of a PDF. A sheet of rebar drawings has about 50,000."""

MAX_PATH_SEGMENTS = 4_000
"""Segments of one drawn path. The rules of a large table have about 500."""

MAX_STREAM_BYTES = 200 * 2**20
"""Size of one stream of a PDF once unpacked. A colour scan of a page has about 25 MB."""

MAX_FORM_NESTING = 30
"""Depth of forms inside one another on a page of a PDF. Each stamping or merging of a file adds one."""

MAX_PAGE_SECONDS = 120
"""Time to open a PDF, or to read one of its pages. OCR of a dense page takes about 20 s."""

MAX_TEXT_BYTES = 20 * 2**20
"""Size of a text file. A report of two thousand pages has about 5 MB."""

MAX_UNPACKED_BYTES = 100 * 2**20
"""Size of the XML of a DOCX once unpacked, without its pictures. A page of equations has about 40 kB."""

MAX_LINE_LENGTH = 20_000
"""Characters in one line or paragraph. A long paragraph has about 2,000."""

MAX_NESTING = 60
"""Depth of brackets, fractions, roots or tables inside one another."""

MAX_EXPONENT = 300
"""Magnitude of an exponent in a calculation; a float ends near 10^308."""

MAX_MAGNITUDE = 1e30
"""Size of a printed number, and the inverse of its last place. A stiffness in N·mm² reaches about 10^18."""

MAX_TABLE_COLUMNS = 256
"""Columns of a DOCX or HTML table, or of one aligned with spaces. Word allows 63."""

MAX_LISTING_WIDTH = 300
"""Characters in a line of a program's printout. A line printer had 132."""

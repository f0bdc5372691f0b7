"""Why part of a text or DOCX file was not read."""

from confere.parser.limits import MAX_LINE_LENGTH, MAX_LISTING_WIDTH, MAX_NESTING, MAX_TABLE_COLUMNS
from confere.parser.words import Words

TOO_LONG = Words(
    f"linha com mais de {MAX_LINE_LENGTH} caracteres; divida-a em linhas menores",
    f"line of more than {MAX_LINE_LENGTH} characters; break it into shorter lines",
)
TOO_DEEP = Words(
    f"fórmula ou tabela com mais de {MAX_NESTING} níveis, um dentro do outro",
    f"formula or table nested more than {MAX_NESTING} levels deep",
)
TOO_WIDE = Words(
    f"tabela com mais de {MAX_TABLE_COLUMNS} colunas; as que passam disso não foram lidas como colunas",
    f"table of more than {MAX_TABLE_COLUMNS} columns; those beyond were not read as columns",
)
TALL_CELL = Words(
    f"célula mesclada por mais de {MAX_TABLE_COLUMNS} linhas; as seguintes podem ter sido lidas na coluna errada",
    f"cell merged over more than {MAX_TABLE_COLUMNS} rows; those after may have been read in the wrong column",
)
WIDE_LISTING = Words(
    f"linha de listagem com mais de {MAX_LISTING_WIDTH} caracteres; o restante dela não foi lido",
    f"line of a listing with more than {MAX_LISTING_WIDTH} characters; the rest of it was not read",
)
PICTURE = Words(
    "figura; os cálculos que houver nela não foram conferidos",
    "picture; any calculations in it were not checked",
)
EQUATION_OBJECT = Words(
    "equação do Equation Editor ou do MathType; exporte o documento em PDF para conferi-la",
    "Equation Editor or MathType object; export the document as PDF to have it checked",
)
EMBEDDED_OBJECT = Words(
    "objeto incorporado (planilha, desenho ou outro arquivo); exporte o documento em PDF para conferi-lo",
    "embedded object (spreadsheet, drawing or other file); export the document as PDF to have it checked",
)
EQUATION_FIELD = Words(
    "equação escrita como campo EQ; exporte o documento em PDF para conferi-la",
    "equation written as an EQ field; export the document as PDF to have it checked",
)
LISTING = Words(
    "listagem de programa; só se leem materiais, seções, flexão e cortante, e não torção, reações e avisos",
    "program listing; only its materials, sections, bending and shear are read, not its torsion, reactions or warnings",
)

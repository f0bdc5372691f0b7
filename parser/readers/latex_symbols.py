"""What LaTeX's commands print."""

import unicodedata


def _table(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return dict(zip(words[::2], words[1::2], strict=True))


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


_GREEK_NAMES = _names(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
GREEK = {
    prefix + spelling: unicodedata.lookup(f"GREEK {size} LETTER {name.replace('lambda', 'lamda')}")
    for name in _GREEK_NAMES
    for size, spelling in (("SMALL", name), ("CAPITAL", name.title()))
    for prefix in ("", "var", "up")
}
SYMBOLS = GREEK | _table(
    r"""
    cdot · cdotp · centerdot · bullet • times × div ÷ ast * star * pm ± mp ∓ slash / colon :
    le ≤ leq ≤ leqslant ≤ leqq ≤ ge ≥ geq ≥ geqslant ≥ geqq ≥ lt < gt > ll ≪ gg ≫ ne ≠ neq ≠ nleq ≰ ngeq ≱
    approx ≈ approxeq ≈ thickapprox ≈ simeq ≃ cong ≅ sim ~ equiv ≡ propto ∝ coloneqq = doteq = lesssim ≲ gtrsim ≳
    to → rightarrow → longrightarrow → mapsto → Rightarrow ⇒ Longrightarrow ⇒ implies ⇒ leftarrow ← gets ←
    Leftarrow ⇐ leftrightarrow ↔ Leftrightarrow ⇔ Longleftrightarrow ⇔ iff ⇔ uparrow ↑ downarrow ↓
    therefore ∴ because ∵ emptyset Ø varnothing Ø diameter Ø oslash Ø O Ø o ø infty ∞ ell ℓ imath ı i ı
    sum Σ prod Π int ∫ iint ∬ oint ∮ partial ∂ nabla ∇ surd √ circ ∘ degree ° textdegree ° celsius °C prime '
    dots … ldots … cdots … vdots … perp ⊥ parallel ∥ angle ∠ triangle Δ square □ in ∈ forall ∀ checkmark ✓
    permil ‰ textperthousand ‰ textordmasculine º textordfeminine ª S § textbackslash \ backslash \ textmu μ
    vert | lvert | rvert | mid | Vert | lVert | rVert | | | lbrace ( rbrace ) { ( } ) lbrack [ rbrack ]
    langle ⟨ rangle ⟩ lceil ⌈ rceil ⌉ lfloor ⌊ rfloor ⌋ % % $ $ & & # # _ _ percent %
    """
)
PREFIXES = _names("Delta varDelta Sigma sum")
"""Signs that make one symbol with the letter after them."""

FUNCTIONS = _names(
    "sin sen cos tan tg cot cotg sec csc cossec arcsin arcsen arccos arctan arctg sinh senh cosh tanh "
    "ln log lg exp min max sup inf lim det"
)
FRACTIONS = _names("frac dfrac tfrac cfrac sfrac nicefrac")
TEXTS = _names("text textrm textbf textit textsf texttt textnormal textup emph mbox hbox fbox")
WRAPPERS = _names(
    "mathrm mathbf mathit mathsf mathtt mathcal mathbb mathscr mathnormal boldsymbol bm pmb underline boxed "
    "underbrace overbrace mathop mathord mathbin mathrel ensuremath num si unit smash"
)
ACCENTS = _table(
    "bar \u0304 overline \u0304 hat \u0302 widehat \u0302 tilde \u0303 widetilde \u0303 acute \u0301 grave \u0300 "
    "dot \u0307 ddot \u0308 check \u030c breve \u0306 vec \u20d7 overrightarrow \u20d7 "
    "' \u0301 ` \u0300 ^ \u0302 ~ \u0303 \" \u0308 c \u0327"
)
SPACES = _names(", ; : > enspace thinspace medspace thickspace space") | {" ", "\n"}
WIDE_SPACES = _names("quad qquad hfill")
SIZES = _names("left right middle") | {
    size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")
}
SILENT = _names(
    "! / - displaystyle textstyle scriptstyle limits nolimits nonumber notag hline rm bf it cal small large Large "
    "footnotesize normalsize centering noindent strut mathstrut"
)
SILENT_WITH_ARGUMENT = _names("label color textcolor colorbox phantom hphantom vphantom vspace cline")
CASES = _names("cases dcases rcases matrix pmatrix bmatrix Bmatrix vmatrix smallmatrix")
"""Environments whose rows are alternatives or entries, never one chain."""

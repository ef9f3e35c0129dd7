"""Mathematical signs in both spellings: the Unicode character, and the command of amsmath or amssymb."""


def _pairs(table: str) -> list[tuple[str, str]]:
    words = table.split()
    return list(zip(words[::2], words[1::2], strict=True))


# Where a character or a command comes twice, the first pair gives the spelling that we write.
_LETTERS = _pairs(r"""
    α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ϵ \epsilon  ζ \zeta  η \eta  θ \theta  ϑ \vartheta
    ι \iota  κ \kappa  λ \lambda  μ \mu  µ \mu  ν \nu  ξ \xi  π \pi  ρ \rho  ϱ \varrho  σ \sigma  ς \varsigma
    τ \tau  υ \upsilon  φ \phi  ϕ \phi  φ \varphi  χ \chi  ψ \psi  ω \omega  Γ \Gamma  Δ \Delta  ∆ \Delta
    Θ \Theta  Λ \Lambda  Ξ \Xi  Π \Pi  Σ \Sigma  Υ \Upsilon  Φ \Phi  Ψ \Psi  Ω \Omega  ℓ \ell  ∞ \infty
    ∅ \emptyset  ∅ \varnothing  ∂ \partial  ∇ \nabla  ∀ \forall  ∃ \exists  ¬ \neg  † \dagger  ⊥ \perp
    ⊥ \bot  ⊤ \top  ⋆ \star  ★ \star  ∗ \ast  ∠ \angle  □ \square  ∎ \blacksquare  ✓ \checkmark  … \dots
    … \ldots  ⋯ \cdots  ⋮ \vdots  ⋱ \ddots  ′ \prime  ‖ \|  ‖ \Vert  | \vert  ½ \tfrac{1}{2}  ¼ \tfrac{1}{4}
    ¾ \tfrac{3}{4}  ℝ \mathbb{R}  ℕ \mathbb{N}  ℤ \mathbb{Z}  ℚ \mathbb{Q}  ℂ \mathbb{C}  ℋ \mathcal{H}
    % \%  # \#  & \&  _ \_  $ \$
""")
_RELATIONS = _pairs(r"""
    = =  < <  > >  ≤ \le  ≤ \leq  ≥ \ge  ≥ \geq  ≠ \ne  ≠ \neq  ≈ \approx  ≡ \equiv  ∼ \sim  ≃ \simeq
    ≅ \cong  ∝ \propto  ≪ \ll  ≫ \gg  ≺ \prec  ≻ \succ  ⪯ \preceq  ⪰ \succeq  ∈ \in  ∉ \notin  ∋ \ni
    ⊂ \subset  ⊆ \subseteq  ⊊ \subsetneq  ⊃ \supset  ⊇ \supseteq  → \to  → \rightarrow  ← \leftarrow
    ↦ \mapsto  ⇀ \rightharpoonup  ↑ \uparrow  ↓ \downarrow  ⇒ \Rightarrow  ⇒ \implies  ⇐ \Leftarrow
    ⇔ \Leftrightarrow  ⇔ \iff  ≔ :=  ≜ \triangleq  ∣ \mid  ∥ \parallel
""")
_OPERATIONS = _pairs(r"""
    + +  − -  ± \pm  ∓ \mp  × \times  · \cdot  ⋅ \cdot  ∘ \circ  ∩ \cap  ∪ \cup  ∖ \setminus  ⊕ \oplus
    ⊗ \otimes  ∧ \wedge  ∧ \land  ∨ \vee  ∨ \lor
""")
_LARGE = _pairs(r"∑ \sum  ∏ \prod  ∫ \int  ⋂ \bigcap  ⋃ \bigcup  ⨁ \bigoplus")
_OPENING = _pairs(r"( (  [ [  { \{  { \lbrace  ⟨ \langle  ⌊ \lfloor  ⌈ \lceil")
_CLOSING = _pairs(r") )  ] ]  } \}  } \rbrace  ⟩ \rangle  ⌋ \rfloor  ⌉ \rceil")
_BARS = _pairs(r"‖ \lVert  ‖ \rVert  | \lvert  | \rvert")
_ALL = [*_LETTERS, *_RELATIONS, *_OPERATIONS, *_LARGE, *_OPENING, *_CLOSING, *_BARS]

COMMAND_OF = {**dict(reversed(_ALL)), "|": "|"}
CHARACTER_OF = {command: character for character, command in reversed(_ALL)}
RELATIONS, OPERATIONS, OPENING, CLOSING = (
    frozenset(character for character, _ in pairs) for pairs in (_RELATIONS, _OPERATIONS, _OPENING, _CLOSING)
)

# Only those that the usual fonts of a terminal have.
RAISED = dict(zip("0123456789+−ijkmnT", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱʲᵏᵐⁿᵀ", strict=True))
LOWERED = dict(zip("0123456789+−ijkn", "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙ", strict=True))
SUPERSCRIPTS = "".join(RAISED.values()) + "⁽⁾ᵖ"
SUBSCRIPTS = "".join(LOWERED.values()) + "₍₎ₚₘₜ"

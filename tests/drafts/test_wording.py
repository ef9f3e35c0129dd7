"""What the words of a draft say of its letters, its cases and its rules, and where a setting ends."""

import pytest

DR_DET, RAAR_DET, COMPLEX_RATE = r"\det M=c^2", r"\det M=\beta c^2", r"\rho(M)=\sqrt\beta c"
RAP_RATE, DR_RULE = r"\rho(M)=1-\mu t", r"\[T=\tfrac12(I+R_YR_X)\]"
ONE_SIGN = r"\det M=|1-\alpha_1|(1-\alpha_2)"  # right for α₁ ≤ 1 only
NORMS = r"\|a+b\|^2+\|a-b\|^2=2\|a\|^2+2\|b\|^2"
DESCENT = r"\eta-\frac{L\eta^2}2=\frac\eta2"
EXPANDED = r"\|x_{k+1}-p\|^2=\|x_k-p\|^2+2\eta\langle g_k,x_k-p\rangle+\eta^2\|g_k\|^2"


def shown(formula):
    return rf"\begin{{equation}}{formula}\end{{equation}}"


@pytest.mark.parametrize(
    ("scheme", "text", "formula", "verdict"),
    [
        # The letters of the angle.
        ("dr", r"Write $t:=\cos^2\theta_F$.", r"\det M=1-t", "differs"),
        ("dr", r"Write $t=\cos^2\theta_F$.", r"\det M=t", "agrees"),
        ("dr", "Let $t$ denote the squared cosine of the angle.", r"\det M=t", "agrees"),
        ("dr", "Here $c$ and $s$ are the sine and cosine of the angle.", DR_DET, "differs"),
        ("dr", "Here $c$ and $s$ are the cosine and sine of the angle.", DR_DET, "agrees"),
        ("dr", r"Let $t\in(0,1)$ be the angle.", r"\det M=1-t", "unread"),
        ("dr", r"Set $\cos^2\phi=t$.", r"\det M=1-t", "differs"),
        ("dr", r"Write $t$ for $\cos^2\phi$.", r"\det M=t", "agrees"),
        ("dr", r"Let $(c,s)=(\sin\phi,\cos\phi)$.", DR_DET, "differs"),
        ("dr", r"Let $\omega=2\phi$.", r"\det M=\cos^2\omega", "unread"),
        ("dr", "Let $M=I-T$.", DR_DET, "unread"),
        ("raar", r"Put $c=1-\beta$.", RAAR_DET, "differs"),
        ("raar", r"Put $c:=1-\beta$.", r"\operatorname{tr}M=c+2\beta\cos^2\phi", "agrees"),
        # A value that is only mentioned, or has ended.
        ("raar", r"RAAR (which is DR when $\beta=1$) has", DR_DET, "unread"),
        ("raar", r"DR has $\beta=1$, whereas RAAR has", DR_DET, "unread"),
        ("raar", r"Near $\beta=1$,", DR_DET, "unread"),
        ("raar", r"For $\beta=1/2$ and $\beta=1$,", DR_DET, "unread"),
        ("raar", r"For $\beta=1,2$,", DR_DET, "unread"),
        ("raar", r"Let $\beta=1$. Next suppose $\beta\ne1$. Then", DR_DET, "differs"),
        ("raar", r"Let $\beta=1$. Now let $\beta$ be arbitrary. Then", DR_DET, "differs"),
        ("raar", r"Let $\beta=1$. In the remaining case,", DR_DET, "unread"),
        ("raar", r"\paragraph{DR} Let $\beta=1$. \paragraph{RAAR} We have", DR_DET, "unread"),
        ("raar", r"\begin{itemize}\item Let $\beta=1$.\end{itemize} We have", DR_DET, "unread"),
        ("raar", r"See\footnote{Let $\beta=1$ for DR.} there. We have", DR_DET, "unread"),
        ("raar", r"Let $t=1$. For all $\phi$,", r"\operatorname{tr}M=1-\beta", "differs"),
        # One that goes on.
        ("raar", r"\section{A} Let $\beta=1$. \subsection{B} We have", DR_DET, "agrees"),
        ("raar", r"\section{A}\subsection{B} Let $\beta=1$. \subsection{C} We have", DR_DET, "differs"),
        ("raar", "In this section $\\beta=1$.\n\nWe have", DR_DET, "agrees"),
        ("raar", r"Let $\beta=1$. Since $\beta>0$,", DR_DET, "agrees"),
        ("raar", r"Let $\beta=1$. For all angles,", DR_DET, "agrees"),
        # Cases.
        ("raar", "", DR_DET + r"\qquad(\beta=1)", "agrees"),
        ("raar", r"If $2\beta=1$,", r"\det M=c^2/2", "agrees"),
        ("raar", r"If $\cos\phi=1/2$,", r"\det M=\beta/2", "differs"),
        ("raar", r"If $\cos\phi=1/2$,", r"\det M=\beta/4", "agrees"),
        ("raar", "For orthogonal lines,", r"\operatorname{tr}M=1-\beta", "agrees"),
        ("raar", "In the Douglas--Rachford case,", DR_DET, "unread"),
        ("raar", "In the subspace case,", RAAR_DET, "agrees"),
        ("raar", "Assume that the discriminant is negative. Then", COMPLEX_RATE, "agrees"),
        ("raar", "Whether or not the eigenvalues are complex,", COMPLEX_RATE, "differs"),
        ("raar", r"If $\Delta\ge0$ it is easy. Otherwise", COMPLEX_RATE, "agrees"),
        ("gap", r"For $(\alpha,\alpha_1,\alpha_2)=(1/2,2,2)$,", DR_DET, "agrees"),
        # Ranges.
        ("gap", r"Let $\alpha=1$ and $\alpha_1\in\left]0,2\right[$.", ONE_SIGN, "differs"),
        ("gap", r"Let $\alpha=1$ and $(\alpha_1,\alpha_2)\in(0,2)^2$.", ONE_SIGN, "differs"),
        ("gap", r"Let $\alpha=1$ and $\alpha_i\in(0,2)$.", ONE_SIGN, "differs"),
        ("gap", r"Let $\alpha=1$. For all real $\alpha_1$,", ONE_SIGN, "differs"),
        ("gap", r"Let $\alpha=1$, $1<\alpha_1,\alpha_2\le2$.", r"\det M=|1-\alpha_1||1-\alpha_2|", "agrees"),
        ("rap", r"For $\mu\in(0,\bar\mu)$,", RAP_RATE, "unread"),
        ("rap", r"For $\mu$ between $1$ and $2$,", RAP_RATE, "unread"),
        ("rap", r"For $0<\mu<2$,", r"\rho(M)=\max\{\mu-1,1-\mu t\}", "agrees"),
        ("rap", r"For $0<\mu<2$,", r"\rho(M)=\min\{\mu-1,1-\mu t\}", "differs"),
        # The eigenvalues, and the basis.
        ("rap", "", r"\lambda_2=1-\mu,\quad\lambda_1=1-\mu", "differs"),
        ("rap", "", r"\lambda_1=\lambda_2=1-\mu", "unread"),
        ("rap", "The larger eigenvalue is", r"\lambda_1=1-\mu", "unread"),
        ("rap", "The larger eigenvalue is", r"\lambda_1=1-\mu t", "agrees"),
        ("dr", "The eigenvalues solve", r"\lambda^2-2c^2\lambda+c^2=0", "agrees"),
        ("dr", "The characteristic polynomial is", r"p(\lambda)=\lambda^2-c^2\lambda+c^2", "differs"),
        ("dr", r"Let $\Delta=\frac14(\mathrm{tr}M)^2-\det M$.", r"\lambda_\pm=c^2\pm\sqrt\Delta", "agrees"),
        (
            "map",
            "Let $(1,0)$ span $X$ and $(c,s)$ span $Y$. Then",
            r"M=\begin{pmatrix}c^2&cs\\0&0\end{pmatrix}",
            "unread",
        ),
        # Rules that are no contradiction.
        ("dr", r"Alternating projections are \[x_{k+1}=P_YP_Xx_k.\] For DR,", DR_DET, "agrees"),
        ("dr", r"\[T=(1-\alpha)I+\alpha R_YR_X\] with $\alpha=1/2$.", DR_DET, "agrees"),
        ("dr", r"\[T_{\text{relaxed DR}}=(1-\alpha)I+\alpha R_YR_X\]", DR_DET, "agrees"),
        ("dr", "", r"T_{\mathrm{DR}}=\tfrac13(I+R_YR_X)", "differs"),
    ],
)
def test_the_words_are_honoured(check, scheme, text, formula, verdict):
    result = check(text + shown(formula), "--scheme", scheme)
    assert (result.verdicts[-1], result.status) == (verdict, int(verdict != "agrees"))


@pytest.mark.parametrize(
    "source",
    [
        "Solving" + shown(r"\operatorname{tr}M=0"),
        r"Choose $\beta$ such that" + shown(r"(\operatorname{tr}M)^2=4\det M"),
        "It is false that" + shown(DR_DET),
        "The squared error contracts by" + shown(r"\rho=\beta^2"),
        r"For $\beta=0.9$ and $t=1/7$," + shown(r"\det M=0.771"),
        shown(r"\|z_k-z\|\le C(\sqrt\beta c)^k"),
    ],
)
def test_what_is_not_claimed_does_not_fail(check, source):
    assert check(shown(RAAR_DET) + source, "--scheme", "raar").status == 0


def test_a_decimal_must_be_right_to_its_last_digit(check):
    source = r"For $\beta=0.9$ and $t=1/7$," + shown(r"\det M=0.773")
    assert check(source, "--scheme", "raar").verdicts == ["differs"]


def test_a_sum_goes_on_in_the_next_display(check):
    assert check(rf"\[{DR_DET}\]\[+1\]", "--scheme", "dr").verdicts == ["differs"]
    assert check(r"\[(x+y)^2=x^2+xy+y^2\]\[+xy.\]").verdicts == ["agrees"]


def test_a_hyphen_in_a_quantity_is_an_underscore(check):
    source = "% carpa: eigenvalue-plus\n\\[z=c^2+ics\\]"
    assert check(source, "--scheme", "dr").verdicts == ["agrees"]


@pytest.mark.parametrize(
    ("rule", "right", "wrong"),
    [
        (r"T=P_{X^\perp}P_Y", "s^2", "c^2"),
        (r"x_{n+1}\leftarrow P_BP_Ax_n", "c^2", "s^2"),
        (r"T=\mathit{step}\,P_YP_X", r"\mathit{step}\,c^2", "c^2"),
    ],
)
def test_more_ways_to_write_a_rule(check, rule, right, wrong):
    traces = "".join(shown(rf"\operatorname{{tr}}M={value}") for value in (right, wrong))
    assert check(rf"\[{rule}\]" + traces).verdicts == ["agrees", "differs"]


def test_a_formula_is_not_held_against_the_rule_of_another_section(check):
    zero = shown(r"\det M=0")
    result = check(rf"\section{{A}}\[T=P_YP_X\]{zero}\section{{B}}{DR_RULE}{zero}")
    assert result.verdicts == ["agrees", "unread"]


@pytest.mark.parametrize(
    "source",
    [
        r"With learning rate $\eta$," + shown(r"\tau=\frac{\eta}{1-\gamma\theta}"),
        r"\[T=P_YP_X\] The mass matrix is" + shown(r"M=\begin{pmatrix}2&1\\1&2\end{pmatrix}"),
        r"Let $R_C=(1+\gamma)P_C-\gamma I$ and \[T=R_BR_A\]" + shown(r"\det M=1"),
    ],
)
def test_no_scheme_is_guessed(check, source):
    result = check(source)
    assert (result.status, result.findings) == (0, [])


@pytest.mark.parametrize(
    ("text", "link", "verdicts"),
    [
        (r"Let $\|\cdot\|$ denote the $\ell_1$ norm.", NORMS, []),
        (r"Let $\|\cdot\|$ denote the $\ell_2$ norm.", NORMS, ["agrees"]),
        ("Let $E$ be a normed space.", NORMS, []),
        (r"Let $x,y\in\mathbb C^n$.", r"\langle x,y\rangle=\langle y,x\rangle", []),
        (r"Let $a,b$ be $n\times n$ matrices.", "(a+b)(a-b)=a^2-b^2", []),
        ("Let $p,q$ be orthogonal projections.", "(p+q)^2=p^2+2pq+q^2", []),
        ("Let $B$ be $L$-Lipschitz.", "Bx-By=B(x-y)", []),
        (r"Let $A=\partial f$.", "Ax+Ay=A(x+y)", []),
        ("Let $L$ be the Lipschitz constant.", r"\eta(1-L\eta)=\eta-\eta L\eta", ["agrees"]),
        ("", "x(t+1)-x(t-1)=x(1+1)", []),
        (r"Let $\eta=1/L$. Since $\eta>0$,", DESCENT, ["agrees"]),
        (r"Let $\eta=1/L$. Now let $\eta>0$ be arbitrary.", DESCENT, []),
        (r"Let $\eta=1/L$. For $\eta<1/L$,", DESCENT, []),
        ("Let $y=x-g$ or $y=x+g$.", r"\langle y-x,g\rangle=\|g\|^2", []),
        (r"\[x_{k+1}=x_k-g\quad\text{if $k$ is even}\]", r"\|x_{k+1}-x_k\|^2=\|g\|^2", []),
        ("", r"\arg\min_x\|x-b\|^2=\arg\min_x\{\|x\|^2-2\langle x,b\rangle-\|b\|^2\}", []),
        ("", r"\arg\min_x\|x-b\|^2=\arg\min_x\{\|x\|^2+2\langle x,b\rangle+\|b\|^2\}", ["suspect"]),
        ("", r"\operatorname{sign}(2(a-b))=\operatorname{sign}(a-b+0)", []),
        ("Since $ab=0$, we get", "(a+b)^2=a^2+ab+b^2", []),
        ("A common mistake is to write", "(a-b)^2=a^2-2ab-b^2", []),
        (r"$x_{k+1}\gets x_k-\eta g_k$", EXPANDED, ["suspect"]),
        ("Write $d$ for $x-y$.", r"\|d\|^2=\|x\|^2+2\langle x,y\rangle+\|y\|^2", ["suspect"]),
        ("The iterates satisfy", r"\|x-y\|^2=\|x\|^2+2\langle x,y\rangle+\|y\|^2", ["suspect"]),
        ("", r"\mathbb E\|x-g\|^2=\mathbb E[\|x\|^2-\langle x,g\rangle+\|g\|^2]", ["suspect"]),
    ],
)
def test_steps_honour_the_words(check, text, link, verdicts):
    assert check(rf"{text}\[{link}\]").verdicts == verdicts

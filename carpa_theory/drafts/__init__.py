"""The verdicts on an author's document, as `tex` reads it. `checking.check_file` is the way in.

`steps` judges each link of a chain by itself. The rest holds formulas against a scheme: `rules` and `choice`
find the scheme, `claims` and `results` the statements about its quantities, `evaluation` their values and
`context` what is assumed of them, and `judging` hands all that to `comparison`.
"""

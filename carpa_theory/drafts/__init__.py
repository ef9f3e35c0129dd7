"""The verdicts on an author's document, as `tex` reads it.

`claims` picks out the statements about a derived quantity, `evaluation` gives them values, and `judging`
hands those to `comparison`. `checking.check_file` is the way in.
"""

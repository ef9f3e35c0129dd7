"""LaTeX in: from an author's file to a verdict on each formula. TeX is never run.

The text passes through `decoding`, `tokens`, `expansion` (with `macros` and `includes`), `displays`,
`lexer` and `statements`. `claims` picks out the statements about a derived quantity, `evaluation` gives
them values through `grammar` and `definitions`, and `judging` hands those to `comparison`.
`checking.check_file` is the way in.
"""

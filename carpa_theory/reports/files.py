"""Writing files so that a reader, or an interrupt, never sees half of one."""

import os
import secrets
from pathlib import Path


def write_atomically(path: Path, content: str | bytes) -> None:
    """Create or replace `path`. The caller has made sure that an existing file is ours."""
    scratch = path.with_name(f".carpa-{secrets.token_hex(6)}.part")
    try:
        with scratch.open("xb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
        os.replace(scratch, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        scratch.unlink(missing_ok=True)

"""Data as the page carries it."""

import base64
import json
import zlib

from markupsafe import Markup


def packed(data: object) -> Markup:
    """JSON, deflated and in base64. No name in it can end the element that holds it."""
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Markup(base64.b64encode(zlib.compress(text.encode())).decode())


def data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"

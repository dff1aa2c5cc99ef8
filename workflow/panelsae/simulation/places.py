"""Invented provinces and areas: their codes and names."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

_FIRST_PROVINCE = 41
_ONSETS = ("b", "c", "d", "g", "j", "k", "l", "m", "n", "p", "r", "s", "t", "w")
_SYLLABLES = [onset + vowel for onset in _ONSETS for vowel in "aaaeiou"]
_ENDINGS = ("wangi", "sari", "pura", "jaya", "mukti", "harja", "rejo", "nagara", "lang", "ran")
_RUDE = ("Babi", "Babu", "Bego", "Bodo", "Dubu", "Gila", "Kere", "Meme", "Pele", "Pepe", "Puki")


def invent_areas(counts: Sequence[int], rng: np.random.Generator) -> pd.DataFrame:
    """area, name, province and province_name, for provinces of `counts` areas.

    An area's code is its province's, then two digits, or more where a province needs them.
    """
    digits = max(2, len(str(max(counts))))
    names = _invent_names(len(counts) + sum(counts), rng)
    province = np.repeat(np.arange(len(counts)), counts)
    number = np.concatenate([np.arange(1, count + 1) for count in counts])
    return pd.DataFrame(
        {
            "area": ((_FIRST_PROVINCE + province) * 10**digits + number).astype(str),
            "name": names[len(counts) :],
            "province": (_FIRST_PROVINCE + province).astype(str),
            "province_name": [f"Nusa {names[index]}" for index in province],
        }
    )


def _invent_names(count: int, rng: np.random.Generator) -> list[str]:
    syllables = 2 if count < 10_000 else 3
    names: dict[str, None] = {}
    while len(names) < count:
        stems = rng.choice(_SYLLABLES, (count, syllables))
        for stem, ending in zip(stems, rng.choice(_ENDINGS, count), strict=True):
            if not (name := ("".join(stem) + ending).capitalize()).startswith(_RUDE):
                names[name] = None
    return list(names)[:count]

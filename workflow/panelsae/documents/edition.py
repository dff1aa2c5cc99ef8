"""What every document of a release has in common."""

from dataclasses import dataclass
from functools import cached_property

from panelsae.artifacts.quality import QualityReport
from panelsae.config.release import ReleaseSettings
from panelsae.documents.language import Words


@dataclass(frozen=True)
class Edition:
    release: ReleaseSettings
    quality: QualityReport
    fingerprint: str

    @cached_property
    def words(self) -> Words:
        return Words(self.release)

    @property
    def title(self) -> str:
        return self.words.text(self.release.title) or self.words("cover.title")

    @property
    def office(self) -> str:
        return self.words.text(self.release.office)

    @property
    def source(self) -> str:
        return self.words.text(self.release.source)

    @property
    def contact(self) -> str:
        return self.words.text(self.release.contact)

    @property
    def correction(self) -> str:
        """The reason, where this release corrects a published one."""
        return self.words.text(self.release.correction)

    @property
    def period(self) -> str:
        return self.words.period(self.quality.period)

    @property
    def notices(self) -> list[str]:
        """What a reader must be told wherever they meet a figure."""
        applies = {
            "draft": self.quality.draft,
            "synthetic": self.release.synthetic,
            "correction": bool(self.correction),
        }
        return [self.words(f"notice.{name}") for name, holds in applies.items() if holds]

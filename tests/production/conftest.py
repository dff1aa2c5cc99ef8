from tests.projects import built, project

__all__ = ["built", "project"]

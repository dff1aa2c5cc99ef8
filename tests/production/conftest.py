from tests.in_process import in_process
from tests.projects import built, project

__all__ = ["built", "in_process", "project"]

from panelsae.errors import FitError as FitError
from panelsae.errors import InputError as InputError
from panelsae.errors import PanelsaeError as PanelsaeError
from panelsae.models.api import fit as fit
from panelsae.models.result import FitResult as FitResult

__version__: str

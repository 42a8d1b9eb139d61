"""The `mkp` command. It stands outside `mkp_rl`, whose numpy and Gymnasium would slow each start."""

import signal
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # The command handles Ctrl-C itself.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return int(_native().run_command([sys.executable, "-m", __name__], sys.argv[1:]))


def _native() -> ModuleType:
    """The native module, without the package around it."""
    package = find_spec("mkp_rl")
    spec = package and PathFinder.find_spec("mkp_rl._native", package.submodule_search_locations)
    if spec is None or spec.loader is None:
        raise ImportError("mkp_rl is not installed whole; install it again")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module

"""`proj-ign run` puts the archive of this folder in PYTHONPATH, to serve the packages that bring a PROJ of their own.

Any Python runs this file, so its syntax is that of the oldest.
"""
import os
import sys


def switch(name):  # type: (str) -> None
    try:
        from proj_ign.packages import Switchboard
        Switchboard().switch(name, trusts_run=True)
    except Exception as error:  # what works without `run` must work under it
        sys.stderr.write("proj-ign: warning: %s does NOT give IGN's answers. %s\n" % (name, error))


def serve_packages():  # type: () -> None
    import warnings

    from proj_ign import hook
    hook.install(switch)
    # While they are imported, these two try PROJ_DATA, which may be for another PROJ. They are switched just after.
    warnings.filterwarnings("ignore", "pyproj unable to set PROJ database path|Could not detect PROJ data files")


def run_the_next_sitecustomize():  # type: () -> None
    """The one that Python would have run, which then takes this module's name."""
    path, module = sys.path[:], sys.modules.pop("sitecustomize")
    here = os.path.dirname(os.path.abspath(__file__))
    places = [place for place, folder in enumerate(path) if os.path.abspath(folder) == here]
    sys.path[:] = [folder for place, folder in enumerate(path) if place not in places]
    try:
        __import__("sitecustomize")
    except ImportError as error:
        if getattr(error, "name", "sitecustomize") != "sitecustomize":
            raise
    finally:
        sys.modules.setdefault("sitecustomize", module)
        for place in places:
            sys.path.insert(place, path[place])


if sys.version_info >= (3, 9):
    serve_packages()
run_the_next_sitecustomize()

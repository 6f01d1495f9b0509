"""The portable zip's content, as a user extracts it."""
import shutil
import subprocess
import sys

from harness import BUILD


class PortableZip:
    def __init__(self, user, name="Téléchargements (l'an 100%)/proj-ign"):
        self.user = user
        self.folder = user.home / name
        self.launcher = self.folder / "QGIS-IGN.sh"
        subprocess.run([shutil.which("cmake"), "--install", BUILD, "--component", "portable", "--prefix", self.folder],
                       check=True, capture_output=True)

    def script(self, *arguments, **options):
        return self.user.run(sys.executable, "-I", self.folder / "proj_ign_portable.py", *arguments, **options)

    def console(self, code, python=(sys.executable,), **options):
        """Runs Python code after the two lines that docs/qgis.md begins with."""
        start = f"import sys; sys.path.append({str(self.folder)!r})\nimport proj_ign_portable\n"
        return self.user.run(*python, "-B", "-c", start + code, **options)

    def content(self):
        return {file: file.is_file() and file.read_bytes() for file in self.folder.rglob("*")}

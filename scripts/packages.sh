# shellcheck shell=bash
# The Debian and Ubuntu packages that each job needs. Sourced by the other scripts.
# shellcheck disable=SC2034

BUILD_PACKAGES=(g++ cmake ninja-build pkg-config dpkg-dev file libproj-dev proj-bin proj-data libgdal-dev
  libsqlite3-dev libtiff-dev libcairo2-dev nettle-dev libcli11-dev libhwy-dev libfast-float-dev libfmt-dev
  nlohmann-json3-dev libpugixml-dev rapidjson-dev libexpat1-dev libminizip-dev libshp-dev gettext python3 fonts-dejavu-core)
TEST_PACKAGES=(libgtest-dev libgmock-dev gdal-bin sqlite3 python3-gdal python3-pyproj python3-numpy python3-pytest
  python3-rasterio python3-fiona python3-geopandas python3-pip python3-venv python3-openpyxl python3-lxml
  python3-pyshp python3-xlsxwriter libreoffice-calc libsqlite3-mod-spatialite patchelf strace unzip time valgrind)
LINT_PACKAGES=(git clang-format clang-tidy flake8 mypy shellcheck)
DESKTOP_PACKAGES=(qgis xvfb xauth python3-qgis qgis-common qgis-providers postgresql postgresql-postgis)

# Installs those of the named packages that are missing, and says which.
install_missing() {
  if ! command -v dpkg-query > /dev/null; then
    echo "This is not Debian or Ubuntu; assuming that the equivalents of these are installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if ! dpkg-query -W -f='${Status}\n' "$package" 2> /dev/null | grep -q 'ok installed'; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} == 0)); then
    return
  fi
  if ((EUID != 0)); then
    as_root=(sudo)
  fi
  echo "Installing with apt: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
    > /dev/null
}

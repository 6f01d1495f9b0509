"""`proj-ign grid` on the files that IGN and other agencies publish, from the reference folder."""
import json
import random

import pytest

from grid_files import BUNDLED, GR3DF97A, cct, grid, info, largest_and_rms
from harness import read_table


def grids_in(reference, *folders):
    return sorted(path for folder in folders for path in (reference / "ign" / folder).rglob("*.*")
                  if path.suffix not in (".xml", ".md"))


def test_every_form_of_gr3df97a_gives_igns_ntv2_files(user, reference):
    for source in grids_in(reference, "gr3df97a"):
        datums = ["--from", "NTF", "--to", "RGF93"] if source.suffix == ".tac" else []
        for order, name in ("little", "ntf_r93.gsb"), ("big", "ntf_r93_b.gsb"):
            grid(user, "convert", source, name, "--endian", order, *datums)
            assert (user.home / name).read_bytes() == (reference / "ign/ntv2" / name).read_bytes(), source
        assert info(user, source)["grids"] == info(user, GR3DF97A)["grids"]


def test_every_sound_grid_passes_and_the_damaged_one_does_not(user, reference):
    files = grids_in(reference, "circe-grids", "gr3df97a", "gr3d-other", "vertical", "ntv2")
    output = grid(user, "check", *files, status=1).stdout.splitlines()
    assert sum(": sound, " in line for line in output) == len(files) - 1 > 70
    assert all("ntf_r93_old_proj.gsb" in line for line in output if "error" in line and "no_error" not in line)
    # Of IGN's own files, only gr3df97a.tac has a quirk.
    assert all("written twice" in line for line in output if "warning: " in line and "/ntv2/" not in line)


def test_each_spike_in_the_damaged_copy_is_a_damaged_node(user, reference):
    sound, damaged = (reference / "ign/ntv2" / name for name in ("ntf_r93.gsb", "ntf_r93_old_proj.gsb"))
    spikes = [line for line in grid(user, "check", damaged, status=1).stdout.splitlines() if "a spike" in line]
    assert len(spikes) > 40
    for line in spikes:
        longitude, side, latitude = line.split("node at ")[1].split()[:3]
        column = round((10 - float(longitude) * (1 if side == "E" else -1)) * 10)
        at = 16 * (22 + round((float(latitude) - 41) * 10) * 156 + column) + (4 if "longitude" in line else 0)
        assert sound.read_bytes()[at:at + 4] != damaged.read_bytes()[at:at + 4], line
    assert " mm at 2 E 41 N," in grid(user, "diff", sound, damaged).stdout


def test_every_ntv2_file_keeps_its_values_through_ascii_and_big_endian(user, reference):
    for source in grids_in(reference, "ntv2"):
        grid(user, "convert", source, "direct.gsb")
        grid(user, "convert", source, "a.gsa")
        grid(user, "convert", "a.gsa", "big.gsb", "--endian", "big")
        grid(user, "convert", "big.gsb", "back.gsb")
        back = (user.home / "back.gsb").read_bytes()
        assert back == (user.home / "direct.gsb").read_bytes(), source
        # Sub-grids that share a name are given their own.
        assert [{**each, "name": ""} for each in info(user, "back.gsb")["grids"]] == [
            {**each, "name": ""} for each in info(user, source)["grids"]], source
        original = source.read_bytes()
        if original[8] == 11 and len(original) == len(back):
            # Only texts and padding may change.
            changed = {back[at:at + 8].strip() for at in range(0, len(back), 16)
                       if back[at:at + 16] != original[at:at + 16]}
            assert changed <= {b"NUM_OREC", b"NUM_SREC", b"NUM_FILE", b"GS_COUNT", b"VERSION", b"SYSTEM_F", b"SYSTEM_T",
                               b"SUB_NAME", b"PARENT", b"CREATED", b"UPDATED", b"END"}, source


def test_esris_ascii_sample_gives_its_binary_twin(user, reference):
    grid(user, "convert", reference / "ign/ntv2/mne.gsa", "mne.gsb")
    assert (user.home / "mne.gsb").read_bytes() == (reference / "ign/ntv2/mne.gsb").read_bytes()


@pytest.mark.parametrize("name, subgrid", [("NVI93_05.GSB", 3), ("ntv2_0_downsampled.gsb", 4), ("ABCSRSV4.GSB", 30)])
def test_stock_proj_takes_the_same_subgrid_in_what_we_write(user, reference, name, subgrid):
    source = reference / "ign/ntv2" / name
    box = info(user, source)["grids"][subgrid]
    dice = random.Random(1)
    points = [(dice.uniform(box["west"], box["east"]), dice.uniform(box["south"], box["north"]), 0) for _ in range(3)]
    ours = [info(user, source, "--at", f"{x},{y}")["nt111"] for x, y, _ in points]
    for output in "out.gsb", "out.tif":
        grid(user, "convert", source, output)
        for own, stock in zip(ours, cct(user, f"+proj=hgridshift +grids=./{output}", points)):
            assert stock[:2] == pytest.approx((own["longitude"], own["latitude"]), abs=9e-10)  # 0.1 mm


@pytest.mark.parametrize("territory, name, vertical", [
    ("KER", "ggker08v2", "KERG62"), ("TA", "EGM2008_TA", "EGM2008"), ("TA", "EGM2008_TA-IdP", "PETRELS52")])
def test_the_three_splines_stay_within_0_3_mm_of_circe(user, reference, territory, name, vertical):
    done = grid(user, "convert", reference / f"ign/circe-grids/{territory}/{name}.tac", "out.gtx")
    assert largest_and_rms(done.stdout)[0] <= 0.3
    rows = [row for row in read_table(reference / f"reference/circe/{territory}.tsv")
            if row["target_vertical"] == vertical and row["units"] == "lonlat_deg+h>lonlat_deg+alt"]
    results = cct(user, "+proj=vgridshift +grids=./out.gtx", [(row["x1"], row["y1"], row["z1"]) for row in rows])
    assert len(rows) >= 20
    assert [z for _, _, z in results] == pytest.approx([float(row["z2"]) for row in rows], abs=3e-4)


def test_all_of_circes_grids_install_in_one_call(surveyor, reference):
    names = {path.stem.lower() for path in reference.glob("ign/circe-grids/*/*.tac")}
    folder = surveyor.home / ".local/share/proj-ign/grids"
    assert {path.name for path in folder.iterdir()} == {
        form for name in names for form in (f"{name}.igngrid", f"proj_ign_{name}.tif")}


def test_igns_older_files_hold_the_bundled_values(user, reference):
    older = [*(reference / "ign/gr3d-other").iterdir(),
             *(path for path in grids_in(reference, "vertical") if path.stem not in ("gg10_mart", "ggm00"))]
    grid(user, "install", *older, "-o", "out")
    made = sorted(user.home.glob("out/*.igngrid"))
    theirs, ours = (json.loads(grid(user, "info", "--json", *files).stdout)
                    for files in (made, [BUNDLED / path.name for path in made]))
    assert len(made) == len(older)
    assert [file["grids"][0]["fingerprint"] for file in theirs] == [file["grids"][0]["fingerprint"] for file in ours]

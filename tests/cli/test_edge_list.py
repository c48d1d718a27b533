import json
import tomllib

import tomlkit
from weld_studies import strip, toes_of


def test_each_listed_edge_can_be_named_by_its_point(command, tmp_path):
    study = strip("gusset", {"both": False}, length=300, pull=1)
    (tmp_path / "a.toml").write_text(tomlkit.dumps(study.resolved()), encoding="utf-8")
    lines = command("faces", "a.toml", "--edges").out.splitlines()
    assert lines[0] == "4 sharp inside edges, 220 mm in all"
    keys = [tomllib.loads(line[line.index("near") :]) for line in lines[3:]]
    welds = [{"name": str(number), "fat": 100} | each for number, each in enumerate(keys)]
    toes = toes_of(strip("gusset", {"both": False}, length=300, pull=1, welds=welds))
    assert len(toes.welds) == len(toes.origins)
    listed = json.loads(command("faces", "a.toml", "--edges", "--json").out)["edges"]
    assert [round(edge["length_mm"]) for edge in listed] == [100, 100, 10, 10]

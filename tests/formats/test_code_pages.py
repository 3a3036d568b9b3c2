"""A few short names are all the evidence that a table gives of its code page."""

import pytest

from firstmover import GameError, read_game
from firstmover.cli.process import run


def folder(path, names, encoding):
    files = {
        "costs": "resource,cost\n" + "".join(f"{name},1\n" for name in names),
        "followers": f"class,count,actions\nusers,3,{' | '.join(names)}\n",
        "leader": f"actions\n{names[0]}\n",
    }
    for name, text in files.items():
        (path / f"{name}.csv").write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        *[
            (n, "gbk")
            for n in ("北京 上海", "服务器A 服务器B", "广州 深圳 杭州", "东 西 云端", "节点1 节点2")
        ],
        ("通学 一路北", "gbk"),  # most of these bytes are valid UTF-8
        *[(n, "cp950") for n in ("台北 高雄", "伺服器A 伺服器B")],
        *[(n, "cp949") for n in ("서울 부산", "서버1 서버2", "강남 대구 인천")],
        *[(n, "cp932") for n in ("東京 大阪", "サーバーA サーバーB")],
        *[(n, "cp1251") for n in ("Москва Казань", "мост порт")],
        *[
            (n, "cp1252")
            for n in ("Größe Süd", "estação ações", "ÄÖ ÉTÉ", "créé 20°C", "l’été d’ici", "«à» ½")
        ],
        ("Łódź Dąbrowa Wrocław", "cp1250"),
    ],
)
def test_a_few_names_show_the_code_page(tmp_path, caplog, names, encoding):
    assert list(read_game(folder(tmp_path, names.split(), encoding)).resources) == names.split()
    assert "--encoding" in caplog.text


def test_a_named_encoding_replaces_the_guess(tmp_path, caplog):
    folder(tmp_path, ["Plzeň", "Brno"], "cp852")
    (tmp_path / "leader.csv").write_text("actions\nPlzeň", "utf-16")  # its byte-order mark decides
    assert run(["convert", str(tmp_path), "--encoding", "cp852", "-o", str(tmp_path / "g.json")]) == 0
    assert list(read_game(tmp_path / "g.json").resources) == ["Plzeň", "Brno"]
    assert not caplog.text


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("ascii", "Byte 15 is not ascii text"), *[(name, "is unknown") for name in ("klingon", "hex", "\0", 5)]],
)
def test_a_wrong_encoding_is_refused(tmp_path, encoding, message):
    with pytest.raises(GameError, match=f"costs.csv: .*{message}"):
        read_game(folder(tmp_path, ["北京"], "gbk"), encoding=encoding)

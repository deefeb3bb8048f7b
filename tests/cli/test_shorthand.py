import pandas as pd
from click.testing import CliRunner

from twotone_vl.cli import main


def test_flags_take_shorthand(tmp_path):
    source, target = tmp_path / "in.csv", tmp_path / "out.csv"
    source.write_text("date,v\n2020-01-01,1\n2020-01-02,5\n2020-02-01,3\n2020-02-02,2\n")
    flags = ["--x", "yearmonth(date):T", "--y", "max(v),min(v)", "-o", str(target)]
    result = CliRunner().invoke(main, ["strips", str(source), *flags], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    assert pd.read_csv(target).value.tolist() == [5, 3, 1, 2]

"""Series written out the way that each service publishes them."""

import io
import zipfile

import pandas as pd

from warehouse.catalogue import CATALOGUE

DIMENSIONS = {
    "gov_10q_ggnfa": "freq,unit,s_adj,sector,na_item,geo",
    "gov_10q_ggdebt": "freq,na_item,sector,unit,geo",
    "prc_hpi_q": "freq,purchase,unit,geo",
    "namq_10_gdp": "freq,unit,s_adj,na_item,geo",
    "prc_hicp_minr": "freq,unit,coicop18,geo",
    "sts_inpr_m": "freq,indic_bt,nace_r2,s_adj,unit,geo",
    "une_rt_q": "freq,s_adj,age,unit,sex,geo",
}


def by_key(name, series, route):
    """What the service would hold under each of the route's keys for `series` to come out."""
    if route.transform == "growth":
        series = _volumes(series)
    first, *others = route.keys
    # Later terms of a sum start late, as instruments do.
    parts = {key: pd.Series(1000.0, series.index[i * len(series) // 4 :]) for i, key in enumerate(others, 1)}
    for part in parts.values():
        series = series.sub(part, fill_value=0).round(6)
    rule = CATALOGUE[name].rule
    return {key: _finer(part, key.split(".")[1], rule) for key, part in ({first: series} | parts).items()}


def _volumes(growth):
    levels = [400_000.0] * 4
    for rate in growth:
        levels.append(round(levels[-4] * (1 + rate / 100), 1))
    return pd.Series(levels, pd.period_range(growth.index[0] - 4, growth.index[-1]))


def _finer(series, frequency, rule):
    """Months or weekdays that give `series` only by the right rule, then the start of one period more."""
    if frequency == series.index.freqstr[0]:
        return series
    start, end = series.index[0].asfreq(frequency, "start"), series.index[-1].asfreq(frequency, "end")
    periods = pd.period_range(start, end + (1 if frequency == "M" else 9))
    if frequency == "D":
        periods = periods[periods.day_of_week < 5]
    owner = periods.asfreq(series.index.freq)
    level = pd.Series(series.reindex(owner, method="ffill").to_numpy(), periods, dtype=float)
    position = level.groupby(owner).cumcount()
    return (level + (position - position.groupby(owner).transform(rule)) / 100).round(6)


def _label(period):
    return str(period).replace("Q", "-Q")


def eurostat(key, series):
    dataset, *codes = key.split(".")
    dimensions = DIMENSIONS.get(dataset) or ",".join(f"dimension{i}" for i in range(len(codes)))
    opening = f"ESTAT:{dataset.upper()}(1.0),21/10/26 11:00:00,{','.join(codes)}"
    lines = [f"DATAFLOW,LAST UPDATE,{dimensions},TIME_PERIOD,OBS_VALUE,OBS_FLAG,CONF_STATUS"]
    lines += [f"{opening},{_label(period)},{value},," for period, value in series.items()]
    return "\r\n".join([*lines, ""]).encode()


def ecb(key, series):
    lines = ["KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,TITLE,UNIT_MULT"]
    frequency = key.split(".")[1]
    lines += [f'{key},{frequency},{_label(p)},{value},A,"Rate, average",0' for p, value in series.items()]
    return "\n".join([*lines, ""]).encode()


def bank_of_italy(columns):
    table = pd.DataFrame(columns).sort_index(ascending=False)
    table.index = table.index.asfreq("D", "end").strftime("%Y/%m/%d")
    return zipped(table.to_csv(sep=";", quoting=1, index_label="DATA_OSS"))


def zipped(content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("20261215_093000-DATA.csv", content)
    return packed.getvalue()

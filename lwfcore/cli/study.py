"""`lwfcore study`."""

import argparse
import sys
from dataclasses import replace

from lwfcore.analysis.study import MEASURES, PRESETS, Design, Study, conclusions, run_study
from lwfcore.cli.output import check_writable, write
from lwfcore.learning import ALGORITHMS, COMPLEX_RULES, INDEPENDENCE_GRAPHS
from lwfcore.simulation import STRENGTHS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    add = parser.add_argument
    add("--preset", choices=PRESETS, default="p50-n3", help="one of the paper's settings; the options below change it")
    add("--p", type=int, help="the number of variables")
    add("--degree", type=float, help="the paper's N, the expected degree")
    add("--n", dest="sizes", type=int, nargs="+", metavar="N", help="sample sizes")
    add("--alpha", dest="alphas", type=float, nargs="+", metavar="ALPHA")
    add("--repetitions", type=int)
    add("--algorithms", choices=ALGORITHMS, nargs="+")
    add("--complex-rules", choices=COMPLEX_RULES, nargs="+")
    add("--strength", choices=STRENGTHS)
    add("--independence-graph", choices=INDEPENDENCE_GRAPHS, help="for lcd")
    add("--penalty", type=float, help="for block-search, which is ours and not the paper's")
    add("--fdr", type=float, metavar="Q", help="the false discovery rate of the PC-like algorithms")
    add("--seed", type=int)
    add("--workers", type=int, help="local processes; default: one for each core")
    add("--dask", metavar="ADDRESS", help="use the Dask cluster whose scheduler is at this address")
    add("--output", "-o", metavar="FILE", help="write one row for each run, as CSV")


def run(options: argparse.Namespace) -> None:
    """Print the means and the conclusions. Ctrl+C stops early and keeps the runs that have finished."""
    check_writable(options.output)
    given = {key: value for key, value in vars(options).items() if key in Design.__dataclass_fields__}
    study = Study(replace(PRESETS[options.preset], **{key: value for key, value in given.items() if value is not None}))
    try:
        for latest in run_study(study.design, workers=options.workers, dask=options.dask):
            study = latest
            if sys.stderr.isatty():
                print(f"{study.done} of {study.total} runs", end="\r", file=sys.stderr)
    except KeyboardInterrupt:
        print(f"Stopped after {study.done} of {study.total} runs.", file=sys.stderr)
    if options.output:
        write(study.to_frame().to_csv(index=False).encode(), options.output)
    means = study.summary()[["n", "alpha", "algorithm", "complex_rule", "runs", "partial", *MEASURES]]
    print(means.to_string(index=False, float_format="{:.4g}".format))
    if study.design.fdr is not None:
        print(f"\nThe PC-like algorithms ran with fdr = {study.design.fdr:g}, which the paper's study didn't use.")
    for conclusion in conclusions(study):
        if conclusion.verdict != "not measured":
            print(f"\nThe paper: {conclusion.claim}\nHere ({conclusion.verdict}): {conclusion.measured}")

"""Files that a user may take for a graph file, and that we refuse by name."""

import re

from lwfcore.errors import FormatError

ADVICE = "use an edge list, an adjacency matrix, DOT, GraphML, or the text of DAGitty, bnlearn or Tetrad"
KNOWLEDGE = r"^[ \t]*(?:/knowledge|(?:addtemporal|forbiddirect|requiredirect)[ \t]*$)"

_SAVED_ONLY = "which can be saved but not opened"
_SIGNS = {
    r"\A(?:<[?!][^>]*>\s*)*<svg\b": f"an SVG picture, {_SAVED_ONLY}",
    r"\A(?:<!doctype html|<html\b)": f"an HTML page, {_SAVED_ONLY}",
    r"\A%.*tikz|^[ \t]*\\(?:begin|documentclass|node|draw)\b": f"TikZ or LaTeX, {_SAVED_ONLY}",
    r"\A(?:<[?!][^>]*>\s*)*<gexf\b": "GEXF",
    r"\A<[?!a-z]": "XML, but not GraphML",
    r'(?s)\A\{.*"elements"\s*:': "Cytoscape's JSON",
    r'(?s)\A\{.*"multigraph"\s*:': "networkx's JSON",
    r'(?s)\A\{.*"(?:edgesSet|edgeLists|nodeType)"\s*:': "Tetrad's JSON",
    r"\A(?:```mermaid|(?:flowchart|graph)[ \t]+(?:TB|TD|BT|LR|RL)[ \t]*(?:;|$))": "a Mermaid diagram",
    r"\A@startuml": "a PlantUML diagram",
    r"^[ \t]*graph\s*\[": "GML",
    r"^\*(?:vertices|network)\b": "a Pajek network",
    r"\A%%MatrixMarket": "a Matrix Market file",
    r"^(?:network[^\n{]*|net\s*)\{": "a Bayesian network in BIF or Hugin's format",
    r"\A/covariance|\A\d+[ \t]*\n.*[a-z].*\n[ \t]*\d*\.\d+[ \t]*$": "a covariance matrix",
    r"\A(?:[a-z]\w* [a-z]\w* -?[\d.]+\n?)++\Z": "an edge list with weights, a column too many",
    r"\A\S+ [1EOAU]+ @-?[\d.]+,": "DAGitty's old model code",
    r"Bayesian network learned via|Random/Generated Bayesian network": "bnlearn's printout, not its modelstring()",
    r"\A(?:model[ \t]*(?:<-|=)[ \t]*)?['\"]?(?:\s|#.*+)*+[\w.]+(?:[ \t]*\+[ \t]*[\w.]+)*[ \t]*(?:=~|~~|<~|~)[^\n>]*$": (
        "a lavaan model or an R formula"
    ),
    r"^(?:library\(|import [\w.]+ as \w+$|from [\w.]+ import )": "R or Python code",
    r"\b(?:dagitty|dagify|model2network|rnorm|function)\(": "R or Python code",
}


def refuse_foreign(start: str) -> None:
    """Refuse a file that starts as one of another kind does."""
    start = "\n".join(start.splitlines())
    if re.search(KNOWLEDGE, start, re.IGNORECASE | re.MULTILINE):
        raise FormatError("The file is Tetrad's knowledge, not a graph; open it under Knowledge on Your data.")
    for pattern, kind in _SIGNS.items():
        if re.search(pattern, start, re.IGNORECASE | re.MULTILINE):
            raise FormatError(f"The file is {kind}; {ADVICE}.")

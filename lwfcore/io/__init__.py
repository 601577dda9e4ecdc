"""Tables in; graphs, traces and scenarios in and out."""

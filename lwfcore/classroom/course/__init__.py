"""Lessons and exercises as a pack: plain data with every state that a student can reach.

Python computes and marks the states, and the program in assets/js/course only looks them up and draws them.
"""

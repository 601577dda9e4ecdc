"""What the pages share: the frame, session state, controls, widgets and views."""

"""Charts, in one style for the screen and for print."""

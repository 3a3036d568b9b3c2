"""The run machinery: the options, the clock, and the thread that the searches run on."""

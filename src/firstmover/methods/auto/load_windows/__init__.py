"""Load windows: narrow ranges that hold every equilibrium of singleton followers with increasing costs."""

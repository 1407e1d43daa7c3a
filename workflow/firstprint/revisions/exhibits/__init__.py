"""Tables, figures and words for any series, and for several side by side."""

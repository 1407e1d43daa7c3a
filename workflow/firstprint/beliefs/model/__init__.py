"""The Fed's control, its two filters, their likelihoods, and the data that they see."""

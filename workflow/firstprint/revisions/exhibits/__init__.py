"""Tables, figures and words for one series (`series`) and for the study across series (`study`)."""

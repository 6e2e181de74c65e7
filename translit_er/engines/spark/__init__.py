"""What `translit_er.spark` is made of."""

"""One module or package a family of models. Each takes plain options."""

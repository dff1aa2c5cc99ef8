from panelsae.cli.main import app

app(prog_name="panelsae")

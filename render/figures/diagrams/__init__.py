"""What free_body.py draws with: forces, bodies, sections and lever arms."""

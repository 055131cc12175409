import click


@click.command("logo")
@click.argument("motifs")
@click.option("--reverse", is_flag=True, help="Draw the reverse complements.")
@click.option("-o", "--output", metavar="DIR", help="Write NAME.svg here for each motif instead.")
@click.option("--force", is_flag=True, help="Let -o replace files that are not an earlier run's.")
def command(motifs: str, reverse: bool, output: str | None, force: bool) -> None:
    """Print the logos of a file of motifs as one SVG image."""
    from ...errors import InputError, UsageError
    from ...io.motifs import read_motifs
    from ...io.streams import display_name
    from ...report.logos import sheet, write_logos

    if output is not None and output.lower().endswith((".png", ".svg", ".pdf")):
        raise UsageError("-o names a folder; for one image, drop it and add: > logo.svg")
    found = [m.reverse_complement() if reverse else m for m in read_motifs(motifs).motifs]
    if not found:
        raise InputError(f"{display_name(motifs)}: there is no motif in it; give one to draw")
    if output is None:
        click.echo(sheet(found).encode())
    else:
        write_logos(found, output, force=force)

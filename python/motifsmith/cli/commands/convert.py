import click

from ...invocation import options


@click.command("convert")
@click.argument("motifs")
@options.motif_format
def command(motifs: str, format: str) -> None:
    """Print a file of motifs in another format.

    MOTIFS is MEME (text or XML), JASPAR, TRANSFAC, HOMER, plain matrices or a result.json, told
    apart by content; - is standard input.
    """
    from ...io.motifs import read_motifs, skipped_in
    from ..running import warn

    known = read_motifs(motifs)
    warn(skipped_in(known))
    click.echo(known.format(format), nl=False)

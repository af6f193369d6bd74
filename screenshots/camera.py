"""Draws what a terminal's screen holds."""

from PIL import Image, ImageDraw, ImageFont

DARK = {"paper": "#16181d", "ink": "#d8dce4"}
LIGHT = {"paper": "#ffffff", "ink": "#202020"}
SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 15, 9, 18, 10


def font(name):
    try:
        return ImageFont.truetype(name, SIZE)
    except OSError:
        raise SystemExit(f"{name} is missing; install the DejaVu fonts (fonts-dejavu-core)")


def draw(screen, theme):
    regular, bold = font("DejaVuSansMono.ttf"), font("DejaVuSansMono-Bold.ttf")
    size = (screen.columns * CELL_WIDTH + 2 * MARGIN, screen.lines * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, theme["paper"])
    pen = ImageDraw.Draw(image)
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell = screen.buffer[row][column]
            ink = theme["ink"] if cell.fg == "default" else "#" + cell.fg
            left, top = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
            right, bottom = left + CELL_WIDTH - 1, top + CELL_HEIGHT - 1
            if cell.reverse:
                pen.rectangle((left, top, right, bottom), ink)
                ink = theme["paper"]
            # The bold face has no box-drawing signs.
            is_bold = cell.bold and not "─" <= cell.data <= "╿"
            pen.text((left, top), cell.data, ink, bold if is_bold else regular)
            for is_on, y in [(cell.underscore, bottom - 1), (cell.strikethrough, top + 10)]:
                if is_on:
                    pen.line((left, y, right, y), ink)
    return image

#include "plot/canvas.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

bl_status bl_canvas_init(bl_canvas *canvas, bl_error *error)
{
    const size_t count = (size_t)canvas->width * (size_t)canvas->height;
    canvas->cells = bl_allocate(count, sizeof *canvas->cells);
    if (canvas->cells == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        canvas->cells[i].text[0] = ' ';
    }
    return BL_OK;
}

void bl_canvas_release(bl_canvas *canvas)
{
    free(canvas->cells);
    canvas->cells = NULL;
}

bl_cell *bl_canvas_cell(const bl_canvas *canvas, bl_place place)
{
    const bool inside = place.column >= 0 && place.column < canvas->width && place.row >= 0 &&
                        place.row < canvas->height;
    return inside ? &canvas->cells[place.row * canvas->width + place.column] : NULL;
}

static void append(bl_cell *cell, const char *text)
{
    const size_t used = strlen(cell->text);
    const size_t length = strlen(text);
    if (used + length < sizeof cell->text) {
        memcpy(cell->text + used, text, length + 1);
    }
}

void bl_canvas_put(bl_canvas *canvas, bl_place place, const char *symbol, bl_brush brush)
{
    bl_cell *cell = bl_canvas_cell(canvas, place);
    if (cell != NULL && cell->brush.layer <= brush.layer) {
        *cell = (bl_cell){.brush = brush};
        append(cell, symbol);
    }
}

void bl_canvas_dot(bl_canvas *canvas, bl_place dot, bl_ink ink)
{
    static const uint8_t bits[BL_DOTS_DOWN][BL_DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    bl_cell *cell =
        bl_canvas_cell(canvas, (bl_place){dot.column / BL_DOTS_ACROSS, dot.row / BL_DOTS_DOWN});
    if (dot.column < 0 || dot.row < 0 || cell == NULL || cell->brush.layer > BL_LAYER_CURVE) {
        return;
    }
    cell->dots |= bits[dot.row % BL_DOTS_DOWN][dot.column % BL_DOTS_ACROSS];
    cell->brush = (bl_brush){ink, BL_LAYER_CURVE};
    /* U+2800 plus the dots, in UTF-8. */
    const unsigned char braille[] = {0xe2, 0xa0 | cell->dots >> 6, 0x80 | (cell->dots & 0x3f), 0};
    memcpy(cell->text, braille, sizeof braille);
}

int bl_canvas_measure(const bl_canvas *canvas, const char *text)
{
    const size_t length = strlen(text);
    int width = 0;
    for (size_t at = 0; at < length && width <= BL_CANVAS_SIDE_MAX;) {
        const bl_glyph glyph = bl_text_glyph(text + at, length - at, canvas->ascii);
        width += glyph.width;
        at += glyph.consumed;
    }
    return width;
}

/* An escape takes a cell for each letter; a wide character takes one and empties the next. */
static void put_glyph(bl_canvas *canvas, bl_place place, const bl_glyph *glyph, bl_brush brush)
{
    const bool escaped = glyph->shown[0] == '\\';
    for (int i = 0; i < glyph->width; i++, place.column++) {
        const char letter[] = {glyph->shown[i], '\0'};
        const char *part = i == 0 ? glyph->shown : "";
        bl_canvas_put(canvas, place, escaped ? letter : part, brush);
    }
}

int bl_canvas_write(bl_canvas *canvas, bl_place place, const char *text, int room, bl_ink ink)
{
    const bl_brush brush = {ink, BL_LAYER_TEXT};
    const size_t length = strlen(text);
    room = bl_clamp(room, 0, canvas->width - place.column);
    const int ellipsis = bl_canvas_measure(canvas, text) > room ? (canvas->ascii ? 2 : 1) : 0;
    bl_cell *last = NULL;
    int used = 0;
    for (size_t at = 0; at < length;) {
        const bl_glyph glyph = bl_text_glyph(text + at, length - at, canvas->ascii);
        const bl_place next = {place.column + used, place.row};
        if (used + glyph.width > room - ellipsis) {
            break;
        }
        if (glyph.width > 0) {
            put_glyph(canvas, next, &glyph, brush);
            last = bl_canvas_cell(canvas, next);
        } else if (last != NULL) {
            append(last, glyph.shown);
        }
        used += glyph.width;
        at += glyph.consumed;
    }
    for (int i = 0; i < ellipsis && used < room; i++, used++) {
        const bl_place next = {place.column + used, place.row};
        bl_canvas_put(canvas, next, canvas->ascii ? "." : "…", brush);
    }
    return used;
}

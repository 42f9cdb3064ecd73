#include "program/labels.h"

#include <string.h>

enum {
    KEY_SIZE = sizeof(((fbsi_label *)0)->key)
};

/* Zones and interrupt sources have keys that no name can have; a source's spellings share one. */
static void make_key(const fbs_instruction *instruction, char *key)
{
    fbs_interrupt source;
    memset(key, 0, KEY_SIZE);
    if (instruction->code == FBSI_FUN_SKP || instruction->code == FBSI_FUN_SKPE) {
        key[0] = '!';
        key[1] = (char)((uint32_t)instruction->operands[0].number % FBSI_ZONE_COUNT);
    } else if (fbs_parse_interrupt(instruction->text, &source) == FBS_OK) {
        key[0] = '#';
        key[1] = (char)source;
    } else {
        key[0] = ':';
        for (size_t i = 0; i + 1 < KEY_SIZE && instruction->text[i] != '\0'; i++) {
            key[i + 1] = instruction->text[i];
        }
    }
}

/* By key, and the first definition of a key before the others. */
static bool precedes(const fbsi_label *a, const fbsi_label *b)
{
    int order = memcmp(a->key, b->key, KEY_SIZE);
    return order != 0 ? order < 0 : a->instruction < b->instruction;
}

fbsi_label *fbsi_find_label(const fbsi_labels *labels, const fbs_instruction *instruction)
{
    char key[KEY_SIZE];
    make_key(instruction, key);
    fbsi_label *found = NULL;
    for (size_t low = 0, high = labels->capacity; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = memcmp(labels->entries[middle].key, key, KEY_SIZE);
        if (order < 0) {
            low = middle + 1;
        } else {
            high = middle;
            found = order == 0 ? &labels->entries[middle] : NULL;
        }
    }
    return found;
}

/* Puts `label` in the vacant `place` of a heap of `count`, or as far below it as it belongs. */
static void sift(fbsi_label *heap, size_t count, size_t place, fbsi_label label)
{
    for (size_t child; (child = 2 * place + 1) < count; place = child) {
        child += child + 1 < count && precedes(&heap[child], &heap[child + 1]);
        if (!precedes(&label, &heap[child])) {
            break;
        }
        heap[place] = heap[child];
    }
    heap[place] = label;
}

/* Heapsort: unlike a hash table, no choice of names can make it slow. */
static void sort(fbsi_label *entries, size_t count)
{
    for (size_t i = count / 2; i-- > 0;) {
        sift(entries, count, i, entries[i]);
    }
    while (count-- > 1) {
        fbsi_label last = entries[count];
        entries[count] = entries[0];
        sift(entries, count, 0, last);
    }
}

void fbsi_collect_labels(const fbsi_labels *labels, const fbsi_source *source)
{
    fbs_reader reader;
    fbs_item item;
    fbsi_label here = {0};
    size_t count = 0;
    fbs_reader_open(&reader, source->bytes, source->size, source->config, NULL);
    while (count < labels->capacity && fbs_reader_next(&reader, &item)) {
        if (item.kind == FBS_ITEM_INSTRUCTION) {
            unsigned code = item.instruction.code;
            here.in_subroutines |= code == FBS_CODE_MAIN_END;
            if (code == FBSI_FUN_LBL || code == FBSI_FUN_SKPE) {
                make_key(&item.instruction, here.key);
                here.line = item.position.line;
                labels->entries[count++] = here;
            }
            here.instruction++;
        }
    }
    sort(labels->entries, count);
}

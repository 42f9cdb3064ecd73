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

/* The entry that has this key, or the free one where it belongs. The table is never full. */
static fbsi_label *entry_for(const fbsi_labels *labels, const char *key)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t i = 0; i < KEY_SIZE; i++) {
        hash = (hash ^ (uint8_t)key[i]) * 16777619U;
    }
    size_t i = hash % labels->capacity;
    while (labels->entries[i].key[0] != '\0' &&
           memcmp(labels->entries[i].key, key, KEY_SIZE) != 0) {
        i = (i + 1) % labels->capacity;
    }
    return &labels->entries[i];
}

fbsi_label *fbsi_find_label(const fbsi_labels *labels, const fbs_instruction *instruction)
{
    if (labels->capacity == 0) {
        return NULL;
    }
    char key[KEY_SIZE];
    make_key(instruction, key);
    fbsi_label *label = entry_for(labels, key);
    return label->key[0] != '\0' ? label : NULL;
}

static void define(const fbsi_labels *labels, const fbs_item *item, fbsi_label label)
{
    make_key(&item->instruction, label.key);
    fbsi_label *entry = entry_for(labels, label.key);
    if (entry->key[0] == '\0') {
        *entry = label;
        entry->line = item->position.line;
    }
}

void fbsi_collect_labels(const fbsi_labels *labels, const fbsi_source *source)
{
    fbs_reader reader;
    fbs_item item;
    fbsi_label here = {0};
    memset(labels->entries, 0, labels->capacity * sizeof(fbsi_label));
    fbs_reader_open(&reader, source->bytes, source->size, source->config, NULL);
    while (fbs_reader_next(&reader, &item)) {
        if (item.kind == FBS_ITEM_INSTRUCTION) {
            unsigned code = item.instruction.code;
            here.in_subroutines |= code == FBS_CODE_MAIN_END;
            if (code == FBSI_FUN_LBL || code == FBSI_FUN_SKPE) {
                define(labels, &item, here);
            }
            here.instruction++;
        }
    }
}

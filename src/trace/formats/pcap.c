/* Packet captures, pcap and pcapng, through libpcap. A file is an unordered pair of IP hosts. */

/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for fopencookie. */
#define _GNU_SOURCE

#include <arpa/inet.h>
#include <pcap/pcap.h>

#include "base/library.h"
#include "config.h"
#include "trace/formats/packet.h"
#include "trace/formats/reader.h"

#define LIBPCAP_FUNCTIONS(X)                                                                       \
    X(pcap_close)                                                                                  \
    X(pcap_datalink)                                                                               \
    X(pcap_datalink_val_to_description_or_dlt)                                                     \
    X(pcap_fopen_offline_with_tstamp_precision)                                                    \
    X(pcap_geterr)                                                                                 \
    X(pcap_next_ex)

typedef struct {
    LIBPCAP_FUNCTIONS(BL_LIBRARY_MEMBER)
} libpcap;

typedef struct {
    libpcap api;
    bl_input *input;
    pcap_t *capture;
    bl_link_peeler *peel;
    bl_status failure; /* of a read made for libpcap */
    bl_error cause;
} capture;

/* In either byte order: pcap in microseconds, in nanoseconds and as modified, and pcapng. */
static bool recognise(bl_slice head)
{
    static const uint32_t marks[] = {0xa1b2c3d4, 0xa1b23c4d, 0xa1b2cd34, 0x0a0d0d0a};
    uint32_t mark = 0;
    memcpy(&mark, head.text, head.length >= sizeof mark ? sizeof mark : 0);
    for (size_t i = 0; i < BL_COUNT(marks); i++) {
        if (mark == marks[i] || __builtin_bswap32(mark) == marks[i]) {
            return true;
        }
    }
    return false;
}

/* libpcap reads only a FILE, and this one is fed by the decompressor. */
static ssize_t supply(void *cookie, char *bytes, size_t capacity)
{
    capture *self = cookie;
    size_t count = 0;
    if (self->failure == BL_OK) {
        self->failure = bl_input_read(self->input, bytes, capacity, &count, &self->cause);
    }
    return self->failure == BL_OK || count > 0 ? (ssize_t)count : -1;
}

static bl_status explain(const capture *self, const char *complaint, bl_error *error)
{
    if (self->failure != BL_OK) {
        *error = self->cause;
        return self->failure;
    }
    return BL_FAIL(error, BL_BAD_INPUT, "libpcap cannot read it: %s", complaint);
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    static const char *const names[] = {LIBPCAP_FUNCTIONS(BL_LIBRARY_NAME)};
    capture *self = reading->state;
    BL_TRY(bl_library_load(PCAP_SONAME, names, BL_COUNT(names), &self->api, error));
    self->input = reading->input;
    FILE *stream = fopencookie(self, "r", (cookie_io_functions_t){.read = supply});
    if (stream == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    char complaint[PCAP_ERRBUF_SIZE] = "";
    self->capture = self->api.pcap_fopen_offline_with_tstamp_precision(
        stream, PCAP_TSTAMP_PRECISION_NANO, complaint);
    if (self->capture == NULL) {
        fclose(stream);
        return explain(self, complaint, error);
    }
    const int link_type = self->api.pcap_datalink(self->capture);
    const char *link = self->api.pcap_datalink_val_to_description_or_dlt(link_type);
    self->peel = bl_link_find(link_type);
    if (self->peel == NULL) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "IP hosts cannot be found in a capture of %s; Ethernet, Linux cooked, "
                       "loopback, raw IP, PPP and 802.11 are read",
                       link);
    }
    bl_error_append(&reading->notes, " of %s; a file is a pair of hosts, and a site the sender",
                    link);
    return BL_OK;
}

static bl_slice spell(bl_slice address, char text[INET6_ADDRSTRLEN])
{
    struct in6_addr aligned;
    memcpy(&aligned, address.text, address.length);
    inet_ntop(address.length == sizeof aligned ? AF_INET6 : AF_INET, &aligned, text,
              INET6_ADDRSTRLEN);
    return bl_slice_of(text);
}

static bl_status name_pair(bl_addresses hosts, bl_row *row, bl_arena *arena, bl_error *error)
{
    char texts[2][INET6_ADDRSTRLEN];
    const bl_slice source = spell(hosts.source, texts[0]);
    const bl_slice destination = spell(hosts.destination, texts[1]);
    const bool in_order =
        memcmp(hosts.source.text, hosts.destination.text, hosts.source.length) < 0;
    const bl_slice parts[] = {in_order ? source : destination, bl_slice_of("-"),
                              in_order ? destination : source};
    BL_TRY(bl_arena_copy(arena, source, &row->site, error));
    return bl_arena_join(arena, parts, BL_COUNT(parts), &row->file, error);
}

static bl_status pull(void *state, bl_batch *batch, bool *ended, bl_error *error)
{
    capture *self = state;
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    const int outcome = self->api.pcap_next_ex(self->capture, &header, &bytes);
    *ended = outcome != 1;
    if (*ended) {
        return outcome == PCAP_ERROR_BREAK
                   ? BL_OK
                   : explain(self, self->api.pcap_geterr(self->capture), error);
    }
    bl_addresses hosts;
    if (!bl_packet_addresses(self->peel, (bl_slice){(const char *)bytes, header->caplen}, &hosts)) {
        return bl_batch_leave_out(batch, "packets without IP addresses");
    }
    bl_row *row = bl_batch_add(batch);
    row->size = header->len;
    row->stamp = (bl_stamp){0};
    if (__builtin_mul_overflow(header->ts.tv_sec, BL_SECOND, &row->stamp.time) ||
        __builtin_add_overflow(row->stamp.time, header->ts.tv_usec, &row->stamp.time)) {
        return BL_FAIL(error, BL_BAD_INPUT, "the time is out of range");
    }
    return name_pair(hosts, row, &batch->arena, error);
}

static void release(void *state)
{
    const capture *self = state;
    if (self->capture != NULL) {
        self->api.pcap_close(self->capture);
    }
}

const bl_format bl_pcap_format = {
    .name = "pcap",
    .summary = "packet captures, pcap and pcapng",
    .state_size = sizeof(capture),
    .recognise = recognise,
    .begin = begin,
    .release = release,
    .pull = pull,
};

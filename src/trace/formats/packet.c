/* The layouts are those of tcpdump.org's list of link-layer header types. */
#include "trace/formats/packet.h"

#include <pcap/dlt.h>
#include <stdint.h>

#include "base/error.h"

enum {
    TYPE_IPV4 = 0x0800,
    TYPE_IPV6 = 0x86dd,
    TYPE_VLAN = 0x8100,
    TYPE_OUTER_VLAN = 0x88a8,
    TYPE_OLD_OUTER_VLAN = 0x9100,
    TYPE_MPLS = 0x8847,
    TYPE_PPPOE = 0x8864,
    LONGEST_FRAME = 1500, /* a "type" up to this is an 802.3 length */
    PPP_IPV4 = 0x21,
    PPP_IPV6 = 0x57
};

/* Beyond the captured bytes these give 0, which no header takes for IP. */
static unsigned byte_at(bl_slice packet, size_t place)
{
    return (unsigned char)bl_slice_at(packet, place);
}

static unsigned take_short(bl_slice *packet, size_t after)
{
    bl_slice_take(packet, after);
    const bl_slice bytes = bl_slice_take(packet, 2);
    return byte_at(bytes, 0) << 8 | byte_at(bytes, 1);
}

static bool peel_ppp(bl_slice *packet)
{
    bl_slice_skip(packet, "\xff\x03");
    /* An odd first byte is a protocol number compressed to one byte. */
    const unsigned protocol =
        byte_at(*packet, 0) & 1 ? byte_at(bl_slice_take(packet, 1), 0) : take_short(packet, 0);
    return protocol == PPP_IPV4 || protocol == PPP_IPV6;
}

static unsigned take_snap_type(bl_slice *packet)
{
    return bl_slice_skip(packet, "\xaa\xaa\x03") ? take_short(packet, 3) : 0;
}

static bool peel_typed(unsigned type, bl_slice *packet)
{
    while (type == TYPE_VLAN || type == TYPE_OUTER_VLAN || type == TYPE_OLD_OUTER_VLAN) {
        type = take_short(packet, 2);
    }
    type = type <= LONGEST_FRAME ? take_snap_type(packet) : type;
    if (type == TYPE_PPPOE) {
        bl_slice_take(packet, 6);
        return peel_ppp(packet);
    }
    for (bool last = type != TYPE_MPLS; !last && packet->length > 0;) {
        last = byte_at(bl_slice_take(packet, 4), 2) & 1;
    }
    return type == TYPE_IPV4 || type == TYPE_IPV6 || type == TYPE_MPLS;
}

static bool peel_ethernet(bl_slice *packet)
{
    return peel_typed(take_short(packet, 12), packet);
}

static bool peel_linux_cooked(bl_slice *packet)
{
    return peel_typed(take_short(packet, 14), packet);
}

static bool peel_linux_cooked_2(bl_slice *packet)
{
    const unsigned type = take_short(packet, 0);
    bl_slice_take(packet, 18);
    return peel_typed(type, packet);
}

static bool peel_cisco(bl_slice *packet)
{
    return peel_typed(take_short(packet, 2), packet);
}

/* Its four bytes are a family whose numbers vary by system; the IP header itself tells more. */
static bool peel_loopback(bl_slice *packet)
{
    return bl_slice_take(packet, 4).length == 4;
}

static bool peel_nothing(bl_slice *packet)
{
    return packet->length > 0;
}

/* Only a data frame that is not encrypted shows its addresses. */
static bool peel_wireless(bl_slice *packet)
{
    const unsigned kind = byte_at(*packet, 0);
    const unsigned flags = byte_at(*packet, 1);
    const bool has_quality = kind & 0x80;
    const size_t length = 24U + ((flags & 3) == 3 ? 6U : 0U) + (has_quality ? 2U : 0U) +
                          (has_quality && (flags & 0x80) ? 4U : 0U);
    bl_slice_take(packet, length);
    if (length % 4 != 0 && byte_at(*packet, 0) != 0xaa) {
        /* Some drivers pad the header to four bytes. */
        bl_slice_take(packet, 2);
    }
    return (kind & 0x0c) == 0x08 && !(flags & 0x40) && peel_typed(take_snap_type(packet), packet);
}

static bool peel_radiotap(bl_slice *packet)
{
    bl_slice_take(packet, byte_at(*packet, 2) | byte_at(*packet, 3) << 8);
    return peel_wireless(packet);
}

bl_link_peeler *bl_link_find(int link_type)
{
    static const struct {
        int type;
        bl_link_peeler *peel;
    } links[] = {
        {DLT_EN10MB, peel_ethernet},
        {DLT_LINUX_SLL, peel_linux_cooked},
        {DLT_LINUX_SLL2, peel_linux_cooked_2},
        {DLT_NULL, peel_loopback},
        {DLT_LOOP, peel_loopback},
        {DLT_RAW, peel_nothing},
        {DLT_IPV4, peel_nothing},
        {DLT_IPV6, peel_nothing},
        {DLT_PPP, peel_ppp},
        {DLT_PPP_SERIAL, peel_ppp},
        {DLT_C_HDLC, peel_cisco},
        {DLT_IEEE802_11, peel_wireless},
        {DLT_IEEE802_11_RADIO, peel_radiotap},
    };
    for (size_t i = 0; i < BL_COUNT(links); i++) {
        if (links[i].type == link_type) {
            return links[i].peel;
        }
    }
    return NULL;
}

bool bl_packet_addresses(bl_link_peeler *peel, bl_slice packet, bl_addresses *result)
{
    if (!peel(&packet)) {
        return false;
    }
    const unsigned version = byte_at(packet, 0) >> 4;
    const size_t size = version == 4 ? 4 : 16;
    bl_slice_take(&packet, version == 4 ? 12 : 8);
    result->source = bl_slice_take(&packet, size);
    result->destination = bl_slice_take(&packet, size);
    return (version == 4 || version == 6) && result->destination.length == size;
}

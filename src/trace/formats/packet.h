/* Finding a captured packet's IP addresses under its link layer's headers. */
#ifndef BL_TRACE_FORMATS_PACKET_H
#define BL_TRACE_FORMATS_PACKET_H

#include "trace/parse/slice.h"

/* Removes a link layer's headers, and returns whether IP may follow. */
typedef bool bl_link_peeler(bl_slice *packet);

/* For one of libpcap's DLT_ numbers, or NULL. */
bl_link_peeler *bl_link_find(int link_type);

/* Of 4 bytes each for IPv4, and 16 for IPv6. */
typedef struct {
    bl_slice source;
    bl_slice destination;
} bl_addresses;

bool bl_packet_addresses(bl_link_peeler *peel, bl_slice packet, bl_addresses *result);

#endif

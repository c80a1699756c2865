/* Hashes for maps and sets. The low bits are as good as the high ones, so a table may mask them. */

/* piece: tg_hash_u32 */
/* The factor is 2^32 over the golden ratio. One round would leave patterns such as x << 16 | x. */
static uint32_t tg_hash_u32(uint32_t x)
{
    x = (x ^ x >> 16) * UINT32_C(0x9E3779B9);
    x = (x ^ x >> 16) * UINT32_C(0x9E3779B9);
    return x ^ x >> 16;
}

/* piece: tg_hash_u64 */
/* The factor is 2^64 over the golden ratio, which spreads small numbers more evenly than chance
   would. The first round breaks up patterns in large ones, such as x << 32 | x. */
static uint32_t tg_hash_u64(uint64_t x)
{
    x += (x >> 20) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((x ^ x >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

/* piece: tg_hash_R */
static uint32_t tg_hash_R(R_type x)
{
    /* 0.0 and -0.0 are equal, though their bits differ. */
#if R_DOUBLE
    return x == 0 ? 0 : tg_hash_u64(tg_bits_of_R(x));
#else
    return x == 0 ? 0 : tg_hash_u32(tg_bits_of_R(x));
#endif
}

/* piece: tg_hash_string */
/* FNV-1a, with its high half folded into the weaker low one. */
static uint32_t tg_hash_string(const char *bytes, tg_int len)
{
    uint32_t hash = UINT32_C(2166136261);
    for (; len > 0; len--)
        hash = (hash ^ (uint8_t)*bytes++) * UINT32_C(16777619);
    return hash ^ hash >> 16;
}

/* piece: tg_hash_join */
static uint32_t tg_hash_join(uint32_t a, uint32_t b)
{
    return tg_hash_u32(a * UINT32_C(16777619) + b + 1);
}

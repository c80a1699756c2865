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

/* piece: tg_short_words */
#ifdef __SIZEOF_INT128__
/* Two words that between them hold each of up to 16 bytes, some perhaps twice. */
static TG_INLINE void tg_short_words(tg_quad *words, const char *bytes, size_t len)
{
    const unsigned char *at = (const unsigned char *)bytes;
    uint32_t parts[4] = {0, 0, 0, 0};
    if (len >= 4) {
        const size_t step = len >= 8 ? 4 : 0;
        memcpy(&parts[0], at, 4);
        memcpy(&parts[1], at + step, 4);
        memcpy(&parts[2], at + len - 4 - step, 4);
        memcpy(&parts[3], at + len - 4, 4);
    } else if (len > 0) {
        parts[0] = (uint32_t)(at[0] | at[len / 2] << 8 | at[len - 1] << 16);
    }
    words[0] = (tg_quad)parts[1] << 32 | parts[0];
    words[1] = (tg_quad)parts[3] << 32 | parts[2];
}
#endif

/* piece: tg_hash_string */
#if TG_REPEATED && defined(__SIZEOF_INT128__)
/* Takes 16 bytes at a time, and folds the halves of their product together. */
static uint32_t tg_hash_string(const char *bytes, tg_int len)
{
    const tg_quad golden = 0x9E3779B97F4A7C15, root_of_3 = 0xBB67AE8584CAA73B;
    tg_quad hash = root_of_3 * ((tg_quad)len + 1), words[2];
    tg_product product;
    for (; len > 16; len -= 16, bytes += 16) {
        memcpy(words, bytes, 16);
        product = (tg_product)(words[0] ^ golden) * (words[1] ^ hash);
        hash += (tg_quad)(product >> 64) ^ (tg_quad)product;
    }
    tg_short_words(words, bytes, (size_t)len);
    product = (tg_product)(words[0] ^ golden) * (words[1] ^ hash);
    return (uint32_t)(((tg_quad)(product >> 64) ^ (tg_quad)product) * golden >> 32);
}
#else
/* FNV-1a, with its high half folded into the weaker low one. */
static uint32_t tg_hash_string(const char *bytes, tg_int len)
{
    uint32_t hash = UINT32_C(2166136261);
    for (; len > 0; len--)
        hash = (hash ^ (uint8_t)*bytes++) * UINT32_C(16777619);
    return hash ^ hash >> 16;
}
#endif

/* piece: tg_hash_join */
static uint32_t tg_hash_join(uint32_t a, uint32_t b)
{
    return tg_hash_u32(a * UINT32_C(16777619) + b + 1);
}

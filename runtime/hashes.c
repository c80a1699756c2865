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
/* The first round breaks up patterns in large numbers, such as x << 32 | x. A table masks the
   middle bits of the second product, where the golden ratio bunches small numbers. That factor was
   searched for: in a table of 2^3 to 2^21 slots, numbers below 2^20 share one only if they differ
   by 0.46 of its size or more. */
static uint32_t tg_hash_u64(uint64_t x)
{
    x += (x >> 20) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((x ^ x >> 32) * UINT64_C(0x9E2A770EFBDE15B1) >> 32);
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
#if TG_REPEATED && defined(TG_QUICK)
/* Folds together the halves of a product of two words. */
static TG_INLINE tg_quad tg_fold_words(const tg_quad *words, tg_quad hash)
{
    const tg_product product = (tg_product)(words[0] ^ 0x9E3779B97F4A7C15) * (words[1] ^ hash);
    return (tg_quad)(product >> 64) ^ (tg_quad)product;
}

/* Takes in all but the last 1 to 16 bytes. */
TG_NOINLINE static tg_quad tg_hash_front(tg_quad hash, const char *bytes, tg_int len)
{
    tg_quad words[2];
    for (; len > 16; len -= 16, bytes += 16) {
        memcpy(words, bytes, 16);
        hash += tg_fold_words(words, hash);
    }
    return hash;
}

/* The factors are the fractions of the root of 3 and of the golden ratio. */
static TG_HOT uint32_t tg_hash_string(const char *bytes, tg_int len)
{
    tg_quad hash = 0xBB67AE8584CAA73B * ((tg_quad)len + 1), words[2];
    if (len > 16) {
        hash = tg_hash_front(hash, bytes, len);
        bytes += len - 16;
        len = 16;
    }
    tg_short_words(words, bytes, (size_t)len);
    return (uint32_t)(tg_fold_words(words, hash) * 0x9E3779B97F4A7C15 >> 32);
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

/* piece: tg_hash_key */
/* A hash of 32 bits or, for most strings of up to 8 bytes, one of 64 that no other string of that
   length has, even with bit 31 set. A map then need not fetch its key's bytes. */
#if TG_REPEATED && defined(TG_QUICK)
static TG_HOT tg_uint tg_hash_key(const char *bytes, tg_int len)
{
    if (len <= 8) {
        const uint32_t bits = 0x7FFFFFFF;
        tg_quad words[2], last;
        uint32_t hash;
        tg_short_words(words, bytes, (size_t)len);
        last = words[1] >> 32;
        hash = (uint32_t)words[0];
        if ((hash | last) <= bits) { /* Each step could be undone. */
            hash ^= (uint32_t)((last << 4 | (tg_quad)len) * 0x9E3779B97F4A7C15 >> 33);
            hash = (hash ^ hash >> 15) * 0x9E3779B9 & bits;
            hash = (hash ^ hash >> 15) * 0x9E3779B9 & bits;
            return (tg_uint)((tg_quad)1 << 63 | last << 32 | (hash ^ hash >> 15));
        }
    }
    return (tg_uint)tg_hash_string(bytes, len);
}
#else
#define tg_hash_key(bytes, len) ((tg_uint)tg_hash_string(bytes, len))
#endif

/* piece: tg_hash_join */
static uint32_t tg_hash_join(uint32_t a, uint32_t b)
{
    a = (a * UINT32_C(16777619) + b + 1) * UINT32_C(0x9E3779B9);
    return a ^ a >> 16;
}

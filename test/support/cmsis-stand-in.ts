// As much of CMSIS-DSP as the export calls, written from the difference equation in its manual.
export const armMath = {
  name: 'arm_math.h',
  text: `#ifndef ARM_MATH_H
#define ARM_MATH_H
#include <stdint.h>

typedef float float32_t;
typedef struct {
    uint8_t numStages;
    float32_t *pState;
    const float32_t *pCoeffs;
} arm_biquad_cascade_df2T_instance_f32;

static inline void arm_biquad_cascade_df2T_init_f32(arm_biquad_cascade_df2T_instance_f32 *filter,
    uint8_t stages, const float32_t *table, float32_t *delays)
{
    filter->numStages = stages;
    filter->pCoeffs = table;
    filter->pState = delays;
    for (int k = 0; k < 2 * stages; ++k) delays[k] = 0.0f;
}

static inline void arm_biquad_cascade_df2T_f32(const arm_biquad_cascade_df2T_instance_f32 *filter,
    const float32_t *in, float32_t *out, uint32_t samples)
{
    for (uint32_t n = 0; n < samples; ++n) {
        float32_t x = in[n];
        for (int k = 0; k < filter->numStages; ++k) {
            const float32_t *b = filter->pCoeffs + 5 * k, *a = b + 2;
            float32_t *d = filter->pState + 2 * k;
            const float32_t y = b[0] * x + d[0];
            d[0] = b[1] * x + a[1] * y + d[1];
            d[1] = b[2] * x + a[2] * y;
            x = y;
        }
        out[n] = x;
    }
}
#endif
`,
};

// Smooth lines of any width with round ends: each segment becomes a rectangle on the screen, whose
// pixels are covered by their distance from it.

uniform vec2 u_viewport;

#ifdef VERTEX
layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_width;
layout(location = 2) in vec4 a_color;
uniform mat4 u_to_eye;
uniform mat4 u_projection;
// A width in pixels is the vertex's own times the first number, plus the second.
uniform vec2 u_width;
uniform vec4 u_color;
// The centre of a ball outside which lines have faded away, and one over its radius.
uniform vec4 u_fade;
// The section plane in the eye's space. Nothing is drawn on its positive side.
uniform vec4 u_section;
out End { vec4 color; vec3 in_ball; float radius; float cut_away; } end;

void main() {
    end.color = a_color * u_color;
    end.in_ball = (a_position - u_fade.xyz) * u_fade.w;
    end.radius = 0.5 * (a_width.x * u_width.x + u_width.y);
    end.cut_away = dot(u_section, u_to_eye * vec4(a_position, 1.0));
    gl_Position = u_projection * (u_to_eye * vec4(a_position, 1.0));
}
#endif

#ifdef GEOMETRY
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;
in End { vec4 color; vec3 in_ball; float radius; float cut_away; } ends[];
// Whether a segment of no length is a dot. In a mesh it is a gap that an old edge has left.
uniform float u_dots;
flat out vec4 g_segment;
flat out vec4 g_color;
flat out float g_radius;
out vec3 g_in_ball;
out float g_cut_away;

void main() {
    vec4 a = gl_in[0].gl_Position;
    vec4 b = gl_in[1].gl_Position;
    float past_a = a.z + a.w;
    float past_b = b.z + b.w;
    if (max(past_a, past_b) <= 0.0 || (a == b && u_dots == 0.0)) return;

    // Only what lies beyond the near plane has a place on the screen.
    float cut = past_a / (past_a - past_b);
    vec2 kept = vec2(past_a < 0.0 ? cut : 0.0, past_b < 0.0 ? cut : 1.0);
    vec4 clip[2] = vec4[](mix(a, b, kept.x), mix(a, b, kept.y));
    vec2 from = (0.5 * clip[0].xy / clip[0].w + 0.5) * u_viewport;
    vec2 to = (0.5 * clip[1].xy / clip[1].w + 0.5) * u_viewport;
    vec2 along = distance(from, to) > 1e-3 ? normalize(to - from) : vec2(1.0, 0.0);
    vec2 across = vec2(-along.y, along.x);

    for (int corner = 0; corner < 4; corner++) {
        int end = corner / 2;
        vec2 outward = along * float(2 * end - 1) + across * float(1 - 2 * (corner % 2));
        vec2 shift = 2.0 * outward * (ends[0].radius + 0.75) / u_viewport;
        gl_Position = clip[end] + vec4(shift * clip[end].w, 0.0, 0.0);
        g_segment = vec4(from, to - from);
        g_color = ends[0].color;
        g_radius = ends[0].radius;
        g_in_ball = mix(ends[0].in_ball, ends[1].in_ball, kept[end]);
        g_cut_away = mix(ends[0].cut_away, ends[1].cut_away, kept[end]);
        EmitVertex();
    }
}
#endif

#ifdef FRAGMENT
flat in vec4 g_segment;
flat in vec4 g_color;
flat in float g_radius;
in vec3 g_in_ball;
in float g_cut_away;
out vec4 f_color;

void main() {
    if (g_cut_away > 0.0) discard;
    vec2 offset = gl_FragCoord.xy - g_segment.xy;
    vec2 span = g_segment.zw;
    float share = clamp(dot(offset, span) / max(dot(span, span), 1e-6), 0.0, 1.0);
    float covered = clamp(g_radius + 0.5 - distance(offset, share * span), 0.0, 1.0);
    f_color = g_color * covered * (1.0 - smoothstep(0.3, 1.0, length(g_in_ball)));
}
#endif

// Lit faces. Light is added up in linear space, and the result is written as sRGB.

#ifdef VERTEX
layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
uniform mat4 u_to_eye;
uniform mat4 u_projection;
out vec3 v_normal;
out vec3 v_to_viewer;
// The section plane in the eye's space. Nothing is drawn on its positive side.
uniform vec4 u_section;
out float v_cut_away;
// A highlight is the same face drawn again, and must land on the very same depth.
invariant gl_Position;

void main() {
    vec4 place = u_to_eye * vec4(a_position, 1.0);
    bool parallel = u_projection[3][3] == 1.0;
    v_normal = mat3(u_to_eye) * a_normal;
    v_to_viewer = parallel ? vec3(0.0, 0.0, 1.0) : -place.xyz;
    v_cut_away = dot(u_section, place);
    gl_Position = u_projection * place;
}
#endif

#ifdef FRAGMENT
in vec3 v_normal;
in vec3 v_to_viewer;
in float v_cut_away;
uniform vec4 u_color;
uniform vec3 u_key_light;
uniform vec3 u_up;
// How much of the colour shines by itself, so that a highlight is as clear in the shade.
uniform float u_glow;
out vec4 f_color;

void main() {
    if (v_cut_away > 0.0) discard;
    vec3 normal = normalize(gl_FrontFacing ? v_normal : -v_normal);
    vec3 to_viewer = normalize(v_to_viewer);
    float ambient = 0.20 + 0.09 * dot(normal, u_up);
    float key = 0.58 * max(dot(normal, u_key_light), 0.0);
    float head = 0.26 * max(dot(normal, to_viewer), 0.0);
    float gloss = pow(max(dot(normal, normalize(u_key_light + to_viewer)), 0.0), 40.0);
    vec3 light = u_color.rgb * u_color.rgb * mix(ambient + key + head, 1.0, u_glow) + 0.09 * gloss;
    f_color = vec4(sqrt(light), 1.0) * u_color.a;
}
#endif

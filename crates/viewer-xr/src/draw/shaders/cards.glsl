// Flat cards in the room, cut from one painted sheet.

#ifdef VERTEX
layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_on_sheet;
uniform mat4 u_to_eye;
uniform mat4 u_projection;
out vec2 v_on_sheet;

void main() {
    v_on_sheet = a_on_sheet.xy;
    gl_Position = u_projection * (u_to_eye * vec4(a_position, 1.0));
}
#endif

#ifdef FRAGMENT
in vec2 v_on_sheet;
uniform sampler2D u_sheet;
out vec4 f_color;

void main() {
    // The bias keeps small text sharp.
    f_color = texture(u_sheet, v_on_sheet, -0.5);
}
#endif

// The gradient behind everything, from the ground's colour to the sky's.

#ifdef VERTEX
layout(location = 0) in vec3 a_position;
// Turns a place on the screen into a direction whose y is up.
uniform mat3 u_to_direction;
out vec3 v_direction;

void main() {
    v_direction = u_to_direction * vec3(a_position.xy, 1.0);
    gl_Position = vec4(a_position, 1.0);
}
#endif

#ifdef FRAGMENT
in vec3 v_direction;
uniform vec4 u_ground;
uniform vec4 u_sky;
// How brightly the horizon shines: only a room has one.
uniform float u_horizon;
out vec4 f_color;

void main() {
    float height = normalize(v_direction).y;
    f_color = mix(u_ground, u_sky, clamp(0.5 + 0.7 * height, 0.0, 1.0));
    // A haze that thins upward, and ends sharply at the ground.
    f_color.rgb += u_horizon * smoothstep(-0.004, 0.0, height) * exp(-9.0 * max(height, 0.0));
}
#endif

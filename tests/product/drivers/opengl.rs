use super::scene::{FRAGMENT_SHADER, Frame, HEIGHT, Setup, VERTICES, WIDTH};
use glow::HasContext;
use khronos_egl as egl;

const PLATFORM_SURFACELESS_MESA: egl::Enum = 0x31dd;
const SIZE: (i32, i32) = (WIDTH as i32, HEIGHT as i32);

pub struct Context {
    gl: glow::Context,
    clip_control: extern "system" fn(u32, u32),
}

impl Context {
    /// OpenGL 4.5, or OpenGL ES 3.
    pub fn open(is_es: bool) -> Self {
        // SAFETY: the library is the system's EGL and is never unloaded, and the context is current
        // on this thread.
        unsafe {
            let egl =
                Box::leak(Box::new(egl::DynamicInstance::<egl::EGL1_5>::load_required().unwrap()));
            let display = egl
                .get_platform_display(
                    PLATFORM_SURFACELESS_MESA,
                    egl::DEFAULT_DISPLAY,
                    &[egl::ATTRIB_NONE],
                )
                .unwrap();
            egl.initialize(display).unwrap();
            egl.bind_api(if is_es { egl::OPENGL_ES_API } else { egl::OPENGL_API }).unwrap();
            let wanted = [
                egl::SURFACE_TYPE,
                egl::PBUFFER_BIT,
                egl::RENDERABLE_TYPE,
                if is_es { egl::OPENGL_ES3_BIT } else { egl::OPENGL_BIT },
                egl::NONE,
            ];
            let config = egl.choose_first_config(display, &wanted).unwrap().unwrap();
            let (major, minor) = if is_es { (3, 0) } else { (4, 5) };
            let version =
                [egl::CONTEXT_MAJOR_VERSION, major, egl::CONTEXT_MINOR_VERSION, minor, egl::NONE];
            let context = egl.create_context(display, config, None, &version).unwrap();
            egl.make_current(display, None, None, Some(context)).unwrap();
            let gl = glow::Context::from_loader_function(|name| {
                egl.get_proc_address(name).map_or(std::ptr::null(), |address| address as *const _)
            });

            gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
            for (attachment, format) in [
                (glow::COLOR_ATTACHMENT0, glow::R32F),
                (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT32F),
            ] {
                let buffer = gl.create_renderbuffer().ok();
                gl.bind_renderbuffer(glow::RENDERBUFFER, buffer);
                gl.renderbuffer_storage(glow::RENDERBUFFER, format, SIZE.0, SIZE.1);
                gl.framebuffer_renderbuffer(
                    glow::FRAMEBUFFER,
                    attachment,
                    glow::RENDERBUFFER,
                    buffer,
                );
            }
            gl.bind_vertex_array(gl.create_vertex_array().ok());
            gl.viewport(0, 0, SIZE.0, SIZE.1);
            gl.enable(glow::DEPTH_TEST);
            gl.enable(glow::CULL_FACE);
            let clip_control = std::mem::transmute::<
                extern "system" fn(),
                extern "system" fn(u32, u32),
            >(egl.get_proc_address("glClipControl").unwrap());
            Self { gl, clip_control }
        }
    }

    fn use_shaders(&self, vertex: &str, fragment: &str) -> glow::Program {
        let gl = &self.gl;
        // SAFETY: the context is current.
        unsafe {
            let program = gl.create_program().unwrap();
            for (stage, source) in
                [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)]
            {
                let shader = gl.create_shader(stage).unwrap();
                gl.shader_source(shader, source);
                gl.compile_shader(shader);
                assert_eq!(gl.get_shader_info_log(shader), "");
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            gl.use_program(Some(program));
            program
        }
    }

    /// What a fragment shader writes, with its uniform `given` set.
    pub fn shade(&self, fragment: &str, given: [f32; 3]) -> f32 {
        let vertex = "#version 300 es\nvoid main() \
             { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }";
        let (gl, program, mut bytes) = (&self.gl, self.use_shaders(vertex, fragment), [0; 16]);
        // SAFETY: the context is current, and the read has room for one pixel.
        unsafe {
            gl.uniform_3_f32_slice(gl.get_uniform_location(program, "given").as_ref(), &given);
            gl.disable(glow::DEPTH_TEST);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            gl.read_pixels(
                0,
                0,
                1,
                1,
                glow::RGBA,
                glow::FLOAT,
                glow::PixelPackData::Slice(Some(&mut bytes)),
            );
            assert_eq!(gl.get_error(), glow::NO_ERROR);
        }
        f32::from_ne_bytes(bytes.as_chunks().0[0])
    }

    /// Until `zero_to_one` is first asked for, the context keeps OpenGL's defaults.
    pub fn draw(&self, setup: &Setup, zero_to_one: bool) -> Frame {
        let gl = &self.gl;
        if zero_to_one {
            (self.clip_control)(glow::LOWER_LEFT, glow::ZERO_TO_ONE);
        }

        // SAFETY: the context is current, and each read has room for the whole image.
        unsafe {
            self.use_shaders(&setup.vertex_shader, FRAGMENT_SHADER);
            gl.depth_func(if setup.keeps_greater { glow::GREATER } else { glow::LESS });
            gl.front_face(if setup.front_is_clockwise { glow::CW } else { glow::CCW });
            gl.clear_depth_f32(setup.clear_depth);
            gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
            gl.draw_arrays(glow::TRIANGLES, 0, VERTICES as i32);

            let [triangles, depths] = [glow::RED, glow::DEPTH_COMPONENT].map(|format| {
                let mut bytes = vec![0; 4 * WIDTH * HEIGHT];
                gl.read_pixels(
                    0,
                    0,
                    SIZE.0,
                    SIZE.1,
                    format,
                    glow::FLOAT,
                    glow::PixelPackData::Slice(Some(&mut bytes)),
                );
                // OpenGL's first row is the bottom one.
                bytes
                    .chunks(4 * WIDTH)
                    .rev()
                    .flat_map(|row| row.as_chunks().0)
                    .map(|word| f32::from_ne_bytes(*word))
                    .collect()
            });
            assert_eq!(gl.get_error(), glow::NO_ERROR);
            Frame { triangles, depths }
        }
    }
}

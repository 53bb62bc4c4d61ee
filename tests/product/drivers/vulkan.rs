use super::gpu::{Failure, Gpu, Job};
use super::scene::{FRAGMENT_SHADER, Frame, HEIGHT, Setup, VERTICES, WIDTH};
use crate::support::Folder;
use ash::{Device, vk};

const EXTENT: vk::Extent2D = vk::Extent2D { width: WIDTH as u32, height: HEIGHT as u32 };
const PIXELS: usize = WIDTH * HEIGHT;
const ATTACHMENTS: [(vk::Format, vk::ImageAspectFlags, vk::ImageUsageFlags); 2] = [
    (vk::Format::R32_SFLOAT, vk::ImageAspectFlags::COLOR, vk::ImageUsageFlags::COLOR_ATTACHMENT),
    (
        vk::Format::D32_SFLOAT,
        vk::ImageAspectFlags::DEPTH,
        vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT,
    ),
];

/// `flipped` gives the viewport a negative height.
pub fn draw(gpu: &Gpu, setup: &Setup, flipped: bool) -> Result<Frame, Failure> {
    let (device, mut job) = (&gpu.device, gpu.job());
    let (buffer, mapped) = job.host_buffer(8 * PIXELS, vk::BufferUsageFlags::TRANSFER_DST)?;
    let pass = render_pass(device, &mut job)?;
    let pipeline = pipeline(device, &mut job, pass, setup, flipped)?;
    let targets = [attachment(device, &mut job, 0)?, attachment(device, &mut job, 1)?];
    let views = targets.map(|target| target.1);
    let depth_stencil = vk::ClearDepthStencilValue { depth: setup.clear_depth, stencil: 0 };
    let clears = [vk::ClearValue::default(), vk::ClearValue { depth_stencil }];

    // SAFETY: the job keeps every handle alive, and the buffer has room for both images.
    unsafe {
        let wanted = vk::FramebufferCreateInfo::default()
            .render_pass(pass)
            .attachments(&views)
            .width(EXTENT.width)
            .height(EXTENT.height)
            .layers(1);
        let framebuffer =
            job.keep(device.create_framebuffer(&wanted, None)?, Device::destroy_framebuffer);
        job.run(|commands| {
            let begin = vk::RenderPassBeginInfo::default()
                .render_pass(pass)
                .framebuffer(framebuffer)
                .render_area(EXTENT.into())
                .clear_values(&clears);
            device.cmd_begin_render_pass(commands, &begin, vk::SubpassContents::INLINE);
            device.cmd_bind_pipeline(commands, vk::PipelineBindPoint::GRAPHICS, pipeline);
            device.cmd_draw(commands, VERTICES as u32, 1, 0, 0);
            device.cmd_end_render_pass(commands);
            for (index, (image, _)) in targets.into_iter().enumerate() {
                let layers = vk::ImageSubresourceLayers::default()
                    .aspect_mask(ATTACHMENTS[index].1)
                    .layer_count(1);
                let region = vk::BufferImageCopy::default()
                    .buffer_offset((4 * PIXELS * index) as u64)
                    .image_subresource(layers)
                    .image_extent(EXTENT.into());
                device.cmd_copy_image_to_buffer(
                    commands,
                    image,
                    vk::ImageLayout::TRANSFER_SRC_OPTIMAL,
                    buffer,
                    &[region],
                );
            }
        })?;
        let (triangles, depths) =
            std::slice::from_raw_parts(mapped.cast::<f32>(), 2 * PIXELS).split_at(PIXELS);
        Ok(Frame { triangles: triangles.to_vec(), depths: depths.to_vec() })
    }
}

fn attachment(
    device: &Device,
    job: &mut Job<'_>,
    index: usize,
) -> Result<(vk::Image, vk::ImageView), Failure> {
    let (format, aspect, usage) = ATTACHMENTS[index];
    let wanted = vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(format)
        .extent(EXTENT.into())
        .mip_levels(1)
        .array_layers(1)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(usage | vk::ImageUsageFlags::TRANSFER_SRC);

    let range =
        vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1);

    // SAFETY: the memory is allocated to the image's own requirements.
    unsafe {
        let image = job.keep(device.create_image(&wanted, None)?, Device::destroy_image);
        device.bind_image_memory(
            image,
            job.memory(
                device.get_image_memory_requirements(image),
                vk::MemoryPropertyFlags::empty(),
            )?,
            0,
        )?;
        let view = vk::ImageViewCreateInfo::default()
            .image(image)
            .view_type(vk::ImageViewType::TYPE_2D)
            .format(format)
            .subresource_range(range);
        Ok((image, job.keep(device.create_image_view(&view, None)?, Device::destroy_image_view)))
    }
}

fn render_pass(device: &Device, job: &mut Job<'_>) -> Result<vk::RenderPass, Failure> {
    let attachments = ATTACHMENTS.map(|(format, ..)| {
        vk::AttachmentDescription::default()
            .format(format)
            .samples(vk::SampleCountFlags::TYPE_1)
            .load_op(vk::AttachmentLoadOp::CLEAR)
            .final_layout(vk::ImageLayout::TRANSFER_SRC_OPTIMAL)
    });

    let colours = [vk::AttachmentReference {
        attachment: 0,
        layout: vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL,
    }];
    let depth = vk::AttachmentReference {
        attachment: 1,
        layout: vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
    };
    let subpasses = [vk::SubpassDescription::default()
        .color_attachments(&colours)
        .depth_stencil_attachment(&depth)];

    let before_copying = [vk::SubpassDependency::default()
        .dst_subpass(vk::SUBPASS_EXTERNAL)
        .src_stage_mask(vk::PipelineStageFlags::ALL_GRAPHICS)
        .dst_stage_mask(vk::PipelineStageFlags::TRANSFER)
        .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
        .dst_access_mask(vk::AccessFlags::TRANSFER_READ)];
    let wanted = vk::RenderPassCreateInfo::default()
        .attachments(&attachments)
        .subpasses(&subpasses)
        .dependencies(&before_copying);
    // SAFETY: the create info outlives the call.
    unsafe { Ok(job.keep(device.create_render_pass(&wanted, None)?, Device::destroy_render_pass)) }
}

fn pipeline(
    device: &Device,
    job: &mut Job<'_>,
    pass: vk::RenderPass,
    setup: &Setup,
    flipped: bool,
) -> Result<vk::Pipeline, Failure> {
    let folder = Folder::with("scene.vert", &setup.vertex_shader);
    folder.write("scene.frag", FRAGMENT_SHADER);
    folder.run("glslangValidator", "-V scene.vert scene.frag").exits(0);
    let mut stages = Vec::new();
    for (file, stage) in
        [("vert.spv", vk::ShaderStageFlags::VERTEX), ("frag.spv", vk::ShaderStageFlags::FRAGMENT)]
    {
        stages.push(
            vk::PipelineShaderStageCreateInfo::default()
                .stage(stage)
                .module(job.shader(&std::fs::read(folder.path(file))?)?)
                .name(c"main"),
        );
    }

    let (y, height) =
        if flipped { (HEIGHT as f32, -(HEIGHT as f32)) } else { (0.0, HEIGHT as f32) };
    let (viewports, scissors) = (
        [vk::Viewport { x: 0.0, y, width: WIDTH as f32, height, min_depth: 0.0, max_depth: 1.0 }],
        [EXTENT.into()],
    );

    let viewport =
        vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
    let front = if setup.front_is_clockwise {
        vk::FrontFace::CLOCKWISE
    } else {
        vk::FrontFace::COUNTER_CLOCKWISE
    };
    let raster = vk::PipelineRasterizationStateCreateInfo::default()
        .cull_mode(vk::CullModeFlags::BACK)
        .front_face(front)
        .line_width(1.0);

    let test = if setup.keeps_greater { vk::CompareOp::GREATER } else { vk::CompareOp::LESS };
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(true)
        .depth_write_enable(true)
        .depth_compare_op(test);
    let writes = [vk::PipelineColorBlendAttachmentState::default()
        .color_write_mask(vk::ColorComponentFlags::R)];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&writes);
    let no_vertices = vk::PipelineVertexInputStateCreateInfo::default();
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
        .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let samples = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(vk::SampleCountFlags::TYPE_1);

    // SAFETY: every state outlives the call.
    unsafe {
        let layout = job.keep(
            device.create_pipeline_layout(&vk::PipelineLayoutCreateInfo::default(), None)?,
            Device::destroy_pipeline_layout,
        );
        let wanted = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&no_vertices)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&samples)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .layout(layout)
            .render_pass(pass);
        let pipelines = device
            .create_graphics_pipelines(vk::PipelineCache::null(), &[wanted], None)
            .map_err(|failure| failure.1)?;
        Ok(job.keep(pipelines[0], Device::destroy_pipeline))
    }
}

const DRAW = `
@group(0) @binding(0) var<uniform> projection: mat4x4f;
struct Corner { @builtin(position) clip: vec4f, @location(0) @interpolate(flat) triangle: f32 }
@vertex fn place(@location(0) point: vec3f, @builtin(vertex_index) index: u32) -> Corner {
  return Corner(projection * vec4f(point, 1), f32(index / 3 + 1));
}
@fragment fn paint(corner: Corner) -> @location(0) f32 { return corner.triangle; }`;

const recover = (groups) => `
@group(0) @binding(0) var<uniform> constants: array<vec4f, ${groups}>;
@group(0) @binding(1) var triangles: texture_2d<f32>;
@group(0) @binding(2) var depths: texture_depth_2d;
@group(0) @binding(3) var<storage, read_write> pixels: array<array<f32, 5>>;
@compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {
  let uv = (vec2f(id.xy) + 0.5) / vec2f(${width}, ${height});
  let depth = textureLoad(depths, id.xy, 0);
  let point = frustum_view_position_with(constants, uv.x, uv.y, depth);
  pixels[id.y * ${width} + id.x] = array(textureLoad(triangles, id.xy, 0).r, depth, point.x, point.y, point.z);
}`;

async function draw(device, { javascript, wgsl, camera, corners, depthClearValue, depthCompare, frontFace }) {
  const frustum = await import(`data:text/javascript,${encodeURIComponent(javascript)}`);
  const { COPY_DST, COPY_SRC, MAP_READ, STORAGE, UNIFORM, VERTEX } = GPUBufferUsage;
  const filled = (floats, usage) => {
    const buffer = device.createBuffer({ size: floats.byteLength, usage: usage | COPY_DST });
    device.queue.writeBuffer(buffer, 0, floats);
    return buffer;
  };
  const bound = (pipeline, ...resources) =>
    device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: resources.map((each, binding) => ({ binding, resource: each instanceof GPUBuffer ? { buffer: each } : each })),
    });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const [colour, depth] = ["r32float", "depth32float"].map((format) =>
    device.createTexture({ size: [width, height], format, usage }).createView());

  const module = device.createShaderModule({ code: DRAW });
  const drawing = await device.createRenderPipelineAsync({
    layout: "auto",
    vertex: { module, buffers: [{ arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: "float32x3" }] }] },
    fragment: { module, targets: [{ format: "r32float" }] },
    primitive: { frontFace, cullMode: "back" },
    depthStencil: { format: "depth32float", depthWriteEnabled: true, depthCompare },
  });
  const commands = device.createCommandEncoder();
  const scene = commands.beginRenderPass({
    colorAttachments: [{ view: colour, loadOp: "clear", storeOp: "store" }],
    depthStencilAttachment: { view: depth, depthClearValue, depthLoadOp: "clear", depthStoreOp: "store" },
  });
  scene.setPipeline(drawing);
  scene.setBindGroup(0, bound(drawing, filled(frustum.matrix(...camera), UNIFORM)));
  scene.setVertexBuffer(0, filled(new Float32Array(corners), VERTEX));
  scene.draw(corners.length / 3);
  scene.end();

  const constants = frustum.viewPositionUniforms(...camera);
  const recovering = await device.createComputePipelineAsync({
    layout: "auto",
    compute: { module: device.createShaderModule({ code: wgsl + recover(constants.length / 4) }) },
  });
  const [written, read] = [STORAGE | COPY_SRC, MAP_READ].map((usage) => filled(new Float32Array(5 * width * height), usage));
  const texels = commands.beginComputePass();
  texels.setPipeline(recovering);
  texels.setBindGroup(0, bound(recovering, filled(constants, UNIFORM), colour, depth, written));
  texels.dispatchWorkgroups(width / 8, height / 8);
  texels.end();
  commands.copyBufferToBuffer(written, 0, read, 0, read.size);
  device.queue.submit([commands.finish()]);

  await read.mapAsync(GPUMapMode.READ);
  // An empty pixel lies at infinity when far does, and JSON has no such number.
  const pixels = Array.from(new Float32Array(read.getMappedRange()), (each) => (Number.isFinite(each) ? each : 0));
  const part = (...places) => pixels.filter((_, index) => places.includes(index % 5));
  return { triangles: part(0), depths: part(1), positions: part(2, 3, 4) };
}

const log = (text) => console.log(`@@${text.replaceAll("\n", " ")}@@`);
try {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  device.onuncapturederror = (event) => log(event.error.message);
  for (const setup of setups) log(JSON.stringify(await draw(device, setup)));
} catch (error) {
  log(String(error));
}

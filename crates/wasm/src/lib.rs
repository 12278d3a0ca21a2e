//! The evaluator as a WebAssembly module.

use serde::Serialize;
use serde_json::Value as Json;
use wasm_bindgen::prelude::*;

/// Smaller and quicker than the standard library's.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// The descriptions of the languages in this module.
#[wasm_bindgen]
pub fn catalog() -> Result<JsValue, JsError> {
    to_js(&serde_json::to_value(semlab::catalog())?)
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Engine(semlab::Engine);

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The request comes as JSON text, whose parser bounds the nesting; a cyclic or deep
    /// JavaScript object would overflow the stack.
    pub fn start(&self, request: &str) -> Task {
        Task(Some(self.0.start_line(request)))
    }
}

/// A request being answered. `free()` cancels it.
#[wasm_bindgen]
pub struct Task(Option<semlab::Task>);

#[wasm_bindgen]
impl Task {
    /// Works for about `milliseconds`; gives the response, or `undefined` if there is more to do.
    pub fn advance(&mut self, milliseconds: f64) -> Result<JsValue, JsError> {
        let task = self.0.as_mut().ok_or_else(|| JsError::new("The task has already answered."))?;
        let clock = clock()?;
        let deadline = clock.now() + milliseconds;
        loop {
            if let Some(response) = task.advance() {
                self.0 = None;
                return to_js(&response);
            }
            keep_room();
            if clock.now() >= deadline {
                return Ok(JsValue::UNDEFINED);
            }
        }
    }

    /// An unfinished view, or `undefined` if there is no new one.
    pub fn progress(&self) -> Result<JsValue, JsError> {
        self.0.as_ref().and_then(semlab::Task::progress).map_or(Ok(JsValue::UNDEFINED), |view| to_js(&view))
    }
}

/// The allocator grows the memory a page at a time, and each growth costs the host more than the
/// last. Claiming and freeing a large block between slices makes it grow in few steps.
fn keep_room() {
    const ROOM: usize = 16 << 20;
    let mut block = Vec::<u8>::new();
    if block.try_reserve_exact(ROOM).is_ok() {
        std::hint::black_box(block);
    }
}

/// Windows, workers and Node all have a global `performance`.
fn clock() -> Result<web_sys::Performance, JsError> {
    let performance = js_sys::Reflect::get(&js_sys::global(), &"performance".into());
    performance.map(JsCast::unchecked_into).map_err(|_| JsError::new("This host has no `performance` clock."))
}

fn to_js(json: &Json) -> Result<JsValue, JsError> {
    Ok(json.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

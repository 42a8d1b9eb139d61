//! Where a network runs.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Where a network runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Device {
    /// The processor, with burn-flex for gradients.
    #[default]
    Cpu,
    /// The processor, with burn-ndarray. Needs the `ndarray` feature.
    Ndarray,
    /// A graphics card, with burn-wgpu. Needs the `gpu` feature.
    Gpu,
}

impl fmt::Display for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Cpu => "cpu",
            Self::Ndarray => "ndarray",
            Self::Gpu => "gpu",
        })
    }
}

/// Why a device cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DeviceError {
    /// The Cargo feature of the device is off.
    #[error("this build has no device `{0}`; build with `--features {0}`, or use `--device cpu`")]
    NotBuilt(Device),
    /// The machine has no graphics adapter that wgpu can use.
    #[error(
        "no GPU adapter was found; install a Vulkan, Metal or DirectX driver, or use `--device cpu`"
    )]
    NoAdapter,
    /// The backend reported a failure.
    #[error("the device failed: {0}")]
    Backend(String),
}

impl Device {
    /// Fails now if the device would fail later for lack of a feature or an adapter.
    pub(crate) fn probe(self) -> Result<(), DeviceError> {
        match self {
            Self::Cpu => Ok(()),
            #[cfg(feature = "train")]
            _ => self.open().map(drop),
            #[cfg(not(feature = "train"))]
            _ => Err(DeviceError::NotBuilt(self)),
        }
    }

    #[cfg(feature = "train")]
    pub(crate) fn open(self) -> Result<burn::tensor::Device, DeviceError> {
        match self {
            Self::Cpu => Ok(burn::tensor::Device::flex()),
            #[cfg(feature = "ndarray")]
            #[allow(deprecated, reason = "kept as a second opinion on burn-flex")]
            Self::Ndarray => Ok(burn::tensor::Device::ndarray()),
            #[cfg(feature = "gpu")]
            Self::Gpu => gpu(),
            #[cfg(not(all(feature = "gpu", feature = "ndarray")))]
            _ => Err(DeviceError::NotBuilt(self)),
        }
    }
}

/// The default adapter. Burn would panic at the first tensor if there were none.
#[cfg(feature = "gpu")]
fn gpu() -> Result<burn::tensor::Device, DeviceError> {
    use burn::tensor::Device;

    static OPENED: std::sync::OnceLock<Option<Device>> = std::sync::OnceLock::new();
    let open = || Device::wgpu_options().init().ok();
    OPENED.get_or_init(open).clone().ok_or(DeviceError::NoAdapter)
}

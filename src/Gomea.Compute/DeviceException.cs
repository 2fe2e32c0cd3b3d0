namespace Gomea.Compute;

/// <summary>A device could not do its work. The message is for users.</summary>
internal class DeviceException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A device lacks the memory, and is otherwise well.</summary>
internal sealed class DeviceMemoryException(string message, Exception? cause = null) : DeviceException(message, cause);

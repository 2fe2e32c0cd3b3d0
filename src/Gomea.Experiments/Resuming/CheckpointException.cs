namespace Gomea.Experiments.Resuming;

/// <summary>A checkpoint that cannot be used here. The message completes "the checkpoint …".</summary>
internal sealed class CheckpointException(string reason) : Exception(reason)
{
    public static CheckpointException OtherVersion() => new("is from a version of Gomea whose search holds other state");
}

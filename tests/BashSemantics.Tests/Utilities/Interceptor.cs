using System.Reflection;
using BashSemantics.Engine.Platform;

namespace BashSemantics.Tests.Utilities;

/// <summary>A platform whose file system calls go to a test, which answers them or passes them on to the real one.</summary>
public class Interceptor : DispatchProxy
{
    /// <summary>May change <paramref name="arguments"/>, before <paramref name="passOn"/> or to fill in what is <c>out</c>.</summary>
    internal delegate object Handler(string method, object[] arguments, Func<object> passOn);

    private object real;
    private Handler handler;

    internal static IPlatform Platform(Handler onFileCall) =>
        Wrap(HostPlatform.Current, (method, _, passOn) => method == "get_Files" ? Wrap(HostPlatform.Current.Files, onFileCall) : passOn());

    /// <summary>The same for the calls that start and signal processes.</summary>
    internal static IPlatform Processes(Handler onProcessCall) => Wrap(
        HostPlatform.Current,
        (method, _, passOn) => method == "get_Processes" ? Wrap(HostPlatform.Current.Processes, onProcessCall) : passOn());

    protected override object Invoke(MethodInfo targetMethod, object[] args) =>
        handler(targetMethod.Name, args, () => targetMethod.Invoke(real, args));

    private static T Wrap<T>(T real, Handler handler)
    {
        T proxy = Create<T, Interceptor>();
        var interceptor = (Interceptor)(object)proxy;
        (interceptor.real, interceptor.handler) = (real, handler);
        return proxy;
    }
}

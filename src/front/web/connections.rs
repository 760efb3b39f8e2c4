//! Accepts connections, and bounds their number and how long each may take.

use std::io;
use std::pin::pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{Instant, sleep, timeout, timeout_at};

use super::error::ApiError;
use super::limits;

/// As much stack as the main thread has, since templates recurse.
const WORKER_STACK_BYTES: usize = 8 << 20;
/// How long a client may go on sending once its connection is being closed.
const LINGER: Duration = Duration::from_secs(1);

/// One thread does all the I/O. The rules run on others.
pub(super) fn serve(listener: std::net::TcpListener, router: Router) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(limits::workers())
        .thread_stack_size(WORKER_STACK_BYTES)
        .build()?;
    runtime.block_on(async {
        let listener = TcpListener::from_std(listener)?;
        let permits = Arc::new(Semaphore::new(limits::CONNECTIONS));
        loop {
            let Ok((mut stream, _)) = listener.accept().await else {
                // Out of descriptors, most likely, which passes as connections close.
                sleep(Duration::from_millis(50)).await;
                continue;
            };
            let (permit, router) = (Arc::clone(&permits).try_acquire_owned(), router.clone());
            tokio::spawn(async move {
                let error = match &permit {
                    Ok(_) => serve_connection(&mut stream, router).await,
                    Err(_) => Some(ApiError::busy()),
                };
                // If this fails the client has gone, and there is nobody to tell.
                timeout(LINGER, close(&mut stream, error)).await.ok();
            });
        }
    })
}

/// Serves requests until the connection is over. Returns any error that is still to be sent.
async fn serve_connection(stream: &mut TcpStream, router: Router) -> Option<ApiError> {
    stream.set_nodelay(true).ok()?;
    let (service, begun) = (TowerToHyperService::new(router), Mutex::new(Instant::now()));
    let last_request = || begun.lock().unwrap_or_else(PoisonError::into_inner);
    let timed = service_fn(|request| {
        *last_request() = Instant::now();
        service.call(request)
    });
    let mut connection = pin!(
        http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(limits::READ_TIME)
            .max_buf_size(limits::HEADER_BYTES)
            .serve_connection(TokioIo::new(stream), timed)
    );
    loop {
        let since = *last_request();
        match timeout_at(since + limits::EXCHANGE_TIME, &mut connection).await {
            Ok(Err(error)) if error.is_timeout() => return Some(ApiError::too_slow()),
            Err(_) if *last_request() > since => {}
            _ => return None,
        }
    }
}

/// Sends any last error, and discards what the client is still sending.
/// Closing with input unread would reset the connection, and the client would lose the response.
async fn close(stream: &mut TcpStream, error: Option<ApiError>) -> io::Result<u64> {
    if let Some(error) = error {
        let body = error.body();
        let response = format!(
            "HTTP/1.1 {}\r\ncontent-type: application/json\r\ncontent-length: {}\r\n\
             connection: close\r\n\r\n{body}",
            error.status,
            body.len()
        );
        stream.write_all(response.as_bytes()).await?;
    }
    stream.shutdown().await?;
    tokio::io::copy(stream, &mut tokio::io::sink()).await
}

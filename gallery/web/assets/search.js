// A page that is opened from a file may not start a worker from another file, but may from a blob.
// The build appends the theme's search worker to this script, as the function `searchWorker`.
if (location.protocol === "file:") {
  window.Worker = class extends Worker {
    constructor() {
      super(URL.createObjectURL(new Blob([`(${searchWorker})()`], {type: "text/javascript"})));
    }
  };
}
